package io.renderfarm.bench.farm;

import io.renderfarm.bench.Folders;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** One measurement's processes and scratch folder. Closing it kills the first and deletes the second. */
final class Lab implements AutoCloseable {
    final Path folder;

    private final Path launcher;
    private final List<Child> children = new ArrayList<>();
    private int names;

    Lab(Path launcher, Path parent) throws IOException {
        this.launcher = launcher;
        this.folder = Files.createTempDirectory(Files.createDirectories(parent), "lab")
                .toAbsolutePath();
    }

    /** A path in the scratch folder that has not been used. */
    Path fresh() {
        return folder.resolve(Integer.toString(++names));
    }

    /** Starts {@code renderfarm}. Lists among the arguments are spread. */
    Child start(Object... arguments) throws IOException {
        return startWith("", arguments);
    }

    Child startWith(String jvmFlags, Object... arguments) throws IOException {
        String flags = jvmFlags + " " + Objects.toString(System.getenv("RENDERFARM_JAVA_OPTS"), "");
        return program(Map.of("RENDERFARM_JAVA_OPTS", flags), List.of(launcher, List.of(arguments)));
    }

    /** Starts {@code renderfarm} with more variables. */
    Child startIn(Map<String, String> environment, Object... arguments) throws IOException {
        return program(environment, List.of(launcher, List.of(arguments)));
    }

    /** Starts a class of this benchmark in a JVM of its own. */
    Child java(Class<?> main, Object... arguments) throws IOException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        return program(
                Map.of(),
                List.of(
                        java,
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName(),
                        List.of(arguments)));
    }

    private Child program(Map<String, String> environment, List<Object> command) throws IOException {
        Child child = new Child(words(command).toList(), environment, fresh());
        children.add(child);
        return child;
    }

    private static Stream<String> words(Object value) {
        return value instanceof List<?> list ? list.stream().flatMap(Lab::words) : Stream.of(value.toString());
    }

    /** Starts a registry on loopback, and returns its address. */
    String registry(List<?> options) throws IOException, InterruptedException {
        return start("registry", "--bind", "127.0.0.1", "--port", 0, options).address();
    }

    Child worker(String registry, int slots, List<?> options) throws IOException, InterruptedException {
        Child worker = start("worker", "--registry", registry, "--slots", slots, options);
        worker.address();
        return worker;
    }

    /** Starts a registry and two one-slot workers, and returns the options that submit to them. */
    List<?> farm(List<?> options) throws IOException, InterruptedException {
        String registry = registry(options);
        worker(registry, 1, options);
        worker(registry, 1, options);
        return List.of("--registry", registry, options);
    }

    /** A folder of different JPEG pictures, a thousand to a subfolder. */
    Path pictures(int count, int width, int height) throws IOException {
        Path root = fresh();
        ImageIO.setUseCache(false);
        for (int i = 0; i < count; i++) {
            Path subfolder = root.resolve(Integer.toString(i / 1_000));
            if (i % 1_000 == 0) {
                Files.createDirectories(subfolder);
            }
            Files.write(subfolder.resolve(i + ".jpg"), jpeg(i, width, height));
        }
        return root;
    }

    static byte[] jpeg(int seed, int width, int height) throws IOException {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        Random random = new Random(seed);
        Graphics2D canvas = image.createGraphics();
        for (int shape = 0; shape < 12; shape++) {
            canvas.setColor(new Color(random.nextInt()));
            canvas.fillRect(random.nextInt(width), random.nextInt(height), width / 2, height / 2);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageIO.write(image, "jpeg", bytes);
        return bytes.toByteArray();
    }

    @Override
    public void close() throws IOException {
        children.forEach(Child::kill);
        Folders.empty(folder);
        Files.delete(folder);
    }
}
