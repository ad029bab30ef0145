package io.renderfarm.bench.pictures;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The command lines of the programs that are compared. Each writes {@code OUT/SIZE/NAME.jpg} and uses every core. */
record Programs(Path launcher, Path work, Path photos, Path out) {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    /** A name and the command that runs it. */
    record Program(String name, List<String> command) {}

    Program renderfarm(String engine, List<Integer> sizes, List<String> more) {
        List<String> command = words(launcher, "submit", photos, "-o", out, "--engine", engine, "--quality", 85, "-q");
        sizes.forEach(size -> command.addAll(words("--size", size)));
        command.addAll(more);
        return new Program("renderfarm", command);
    }

    Program sharp(List<Integer> sizes, List<String> watermark) {
        List<String> command = words(
                "env",
                "UV_THREADPOOL_SIZE=" + CORES,
                "MALLOC_ARENA_MAX=2",
                "node",
                work.resolve("sharp/render.js"),
                photos,
                out,
                commas(sizes));
        command.addAll(watermark);
        return new Program("sharp", command);
    }

    Program vipsthumbnail(List<Integer> sizes) {
        StringJoiner script = new StringJoiner(" && ");
        for (int size : sizes) {
            script.add(
                    "mkdir -p \"$2/%1$d\" && ls | VIPS_CONCURRENCY=1 xargs -n 8 -P %2$d vipsthumbnail -s '%1$dx%1$d>' -o \"$2/%1$d/%%s.jpg[Q=85,optimize_coding,strip]\""
                            .formatted(size, CORES));
        }
        return shell("vipsthumbnail", script.toString());
    }

    /** Decoding alone, at the smallest scale: no program that reads the whole file is faster. It writes no JPEG. */
    Program djpeg() {
        return shell("djpeg -scale 1/8", "ls | xargs -n 1 -P " + CORES + " djpeg -scale 1/8 -outfile /dev/null");
    }

    /** Without the TwelveMonkeys plug-ins, which would take over its JPEG reading and slow it. */
    Program thumbnailator(List<Integer> sizes) {
        String classes = Stream.of(System.getProperty("java.class.path").split(":", -1))
                .filter(entry -> !entry.contains("/renderfarm/lib/"))
                .collect(Collectors.joining(":"));
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        return new Program(
                "Thumbnailator",
                words(
                        java,
                        "-XX:+UseParallelGC",
                        "-Djava.awt.headless=true",
                        "-cp",
                        classes,
                        ThumbnailatorPeer.class.getName(),
                        photos,
                        out,
                        commas(sizes)));
    }

    Program judge() {
        return new Program("psnr.js", words("node", work.resolve("sharp/psnr.js"), photos, out));
    }

    private Program shell(String name, String script) {
        return new Program(name, words("sh", "-c", "cd \"$1\" && " + script, "sh", photos, out));
    }

    private static String commas(List<Integer> sizes) {
        return sizes.stream().map(String::valueOf).collect(Collectors.joining(","));
    }

    private static List<String> words(Object... values) {
        return Stream.of(values).map(String::valueOf).collect(Collectors.toCollection(ArrayList::new));
    }
}
