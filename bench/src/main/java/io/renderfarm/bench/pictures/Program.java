package io.renderfarm.bench.pictures;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A name and the command that runs it. */
record Program(String name, List<String> command) {
    /** Lists among the words are spread. */
    static Program of(String name, Object... words) {
        return new Program(
                name,
                Stream.of(words)
                        .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
                        .map(String::valueOf)
                        .toList());
    }

    /** The same with one more variable in its environment. */
    Program with(String setting, String newName) {
        return of(newName, "env", setting, command);
    }

    /** Returns the lines of its standard output. */
    List<String> run(Path scratch) throws IOException, InterruptedException {
        Path output = scratch.resolve("stdout");
        Path errors = scratch.resolve("stderr");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(output.toFile()).redirectError(errors.toFile());
        builder.environment().remove("RENDERFARM_REGISTRY");
        if (builder.start().waitFor() != 0) {
            throw new IOException(name + " failed:\n" + Files.readString(errors));
        }
        return Files.readAllLines(output);
    }
}
