package io.renderfarm.testkit;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Looks along a PATH for the first file that is the program it is named as. */
final class ToolSearch {
    private ToolSearch() {}

    /** The words that start the program; or none, and why. */
    record Result(List<String> command, String reason) {}

    static Result on(String path, String name) {
        List<String> strangers = new ArrayList<>();
        for (ToolSignature signature : ToolSignature.of(name)) {
            for (File file : filesNamed(path, signature.start().get(0))) {
                List<String> command = new ArrayList<>(signature.start());
                command.set(0, file.getAbsolutePath());
                String answer = ask(command, signature.question());
                if (signature.answer().matcher(answer).find()) {
                    return new Result(List.copyOf(command), "");
                }
                strangers.add("%s is another program, which answers %s with \"%s\""
                        .formatted(
                                file,
                                signature.question(),
                                answer.strip().lines().findFirst().orElse("")));
            }
        }
        return new Result(
                List.of(),
                "needs " + name + ": "
                        + (strangers.isEmpty() ? "it is not on the PATH" : String.join("; ", strangers)));
    }

    private static List<File> filesNamed(String path, String name) {
        return Stream.of(path.split(File.pathSeparator, -1))
                .filter(folder -> !folder.isEmpty())
                .distinct()
                .flatMap(folder -> Stream.of(new File(folder, name), new File(folder, name + ".exe")))
                .filter(file -> file.isFile() && file.canExecute())
                .toList();
    }

    /** The exit code is ignored, as some programs give their version and then fail for want of a file. */
    private static String ask(List<String> command, String question) {
        List<String> words = new ArrayList<>(command);
        words.add(question);
        try {
            return ToolRun.of(new ProcessBuilder(words)).output();
        } catch (IOException e) {
            return String.valueOf(e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AssertionError("interrupted while asking " + words, e);
        }
    }
}
