package io.renderfarm.dist.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.renderfarm.client.cli.Main;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** Makes sources for the tests of {@code submit}, and reads what it leaves and prints. */
public final class Submitted {
    private Submitted() {}

    /** Writes a 120x80 picture in its extension's format: red at the top left, and noise that depends on its name. */
    public static Path picture(Path file) throws IOException {
        BufferedImage image = new BufferedImage(120, 80, BufferedImage.TYPE_INT_RGB);
        Random random = new Random(file.getFileName().toString().hashCode());
        for (int i = 0; i < 120 * 80; i++) {
            image.setRGB(i % 120, i / 120, i % 120 < 40 && i / 120 < 40 ? 0xff0000 : random.nextInt() & 0x3f7fff);
        }
        Files.createDirectories(file.getParent());
        String name = file.getFileName().toString();
        assertThat(ImageIO.write(image, name.substring(name.lastIndexOf('.') + 1), file.toFile()))
                .isTrue();
        return file;
    }

    /** Runs {@code submit} on the embedded worker. Spaces separate the arguments, and {@code ~} stands for the folder. */
    public static Processes.Result inThisJvm(Path folder, String arguments) {
        return inThisJvm(folder, "java", arguments);
    }

    public static Processes.Result inThisJvm(Path folder, String engine, String arguments) {
        return run(folder, engine, arguments, new StringWriter());
    }

    /** As {@link #inThisJvm}, and shows each line of standard output as it is printed. The job's listeners wait for that. */
    public static Processes.Result watched(Path folder, String arguments, Consumer<String> lines) {
        return run(folder, "java", arguments, new StringWriter() {
            private int shown;

            @Override
            public void write(String text) {
                super.write(text);
                for (int end; (end = getBuffer().indexOf("\n", shown)) >= 0; shown = end + 1) {
                    lines.accept(getBuffer().substring(shown, end));
                }
            }
        });
    }

    private static Processes.Result run(Path folder, String engine, String arguments, StringWriter stdout) {
        StringWriter stderr = new StringWriter();
        String[] words = Stream.of(("submit --registry= --engine " + engine + " " + arguments).split(" "))
                .map(word -> word.replace("~", folder.toString()))
                .toArray(String[]::new);
        int exit = Main.run(new PrintWriter(stdout), new PrintWriter(stderr), words);
        return new Processes.Result(exit, stdout.toString(), stderr.toString());
    }

    /** Every file under a folder but the job's own, by name, with its bytes in Base64. */
    public static Map<String, String> files(Path out) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> walk = Files.walk(out)) {
            for (Path file : walk.filter(
                            path -> !path.startsWith(out.resolve(".renderfarm")) && Files.isRegularFile(path))
                    .toList()) {
                files.put(
                        out.relativize(file).toString(), Base64.getEncoder().encodeToString(Files.readAllBytes(file)));
            }
        }
        return files;
    }

    /** One JSON object, flattened to keys such as {@code /errors/0/reason}. */
    public static Map<String, String> json(String line) {
        Map<String, String> values = new HashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(line)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    assertThat(values.put(
                                    parser.getParsingContext().pathAsPointer().toString(), parser.getText()))
                            .isNull();
                }
            }
        } catch (IOException e) {
            throw new AssertionError("not JSON: " + line, e);
        }
        return values;
    }

    /** The exit code, then the summary's complete, skipped, errored and aborted. */
    public static String counts(Processes.Result result) {
        Map<String, String> summary = summary(result);
        return "exit " + result.exit()
                + Stream.of("complete", "skipped", "errored", "aborted")
                        .filter(name -> !summary.get("/" + name).equals("0"))
                        .map(name -> ", " + summary.get("/" + name) + " " + name)
                        .collect(Collectors.joining());
    }

    /** The last line of standard output. */
    public static Map<String, String> summary(Processes.Result result) {
        return json(
                result.out().lines().reduce((earlier, later) -> later).orElseThrow(() -> new AssertionError(result)));
    }
}
