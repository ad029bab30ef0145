package io.renderfarm.bench.pictures;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A batch of photos to resize, and each program's way to do it. All use every core, write {@code OUT/SIZE/NAME.FORMAT}
 * and have a quality of 85 where the format has one.
 *
 * @param work the folder that holds the peers and OUT
 */
record Workload(Path work, Path photos, List<Integer> sizes, List<String> formats) {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    Path out() {
        return work.resolve("out");
    }

    Program renderfarm(Path launcher, Object... more) {
        List<Object> options = new ArrayList<>(List.of(more));
        sizes.forEach(size -> options.addAll(List.of("--size", size)));
        if (!formats.equals(List.of("png"))) {
            options.addAll(List.of("--quality", 85));
        }
        return Program.of(
                "renderfarm", launcher, "submit", photos, "-o", out(), "--format", commas(formats), "-q", options);
    }

    Program sharp(Object... more) {
        return Program.of(
                "sharp",
                "env",
                "UV_THREADPOOL_SIZE=" + CORES,
                "MALLOC_ARENA_MAX=2",
                "node",
                script("sharp.js"),
                List.of(more));
    }

    Program sharpDecodingOnce() {
        return new Program("sharp, decoding once", sharp("once").command());
    }

    Program bun() {
        return Program.of("Bun", work.resolve("peers/node_modules/.bin/bun"), script("bun.js"));
    }

    Program vipsthumbnail() {
        StringJoiner script = new StringJoiner(" && ", "cd \"$1\" && ", "");
        for (int size : sizes) {
            script.add(
                    "mkdir -p \"$2/%1$d\" && ls | VIPS_CONCURRENCY=1 xargs -n 8 -P %2$d vipsthumbnail -s '%1$dx%1$d>' -o \"$2/%1$d/%%s.jpg[Q=85,optimize_coding,strip]\""
                            .formatted(size, CORES));
        }
        return Program.of("vipsthumbnail", "sh", "-c", script, "sh", photos, out());
    }

    /** Without the TwelveMonkeys plug-ins, which would take over its JPEG reading and slow it. */
    Program thumbnailator() {
        String classes = Stream.of(System.getProperty("java.class.path").split(":", -1))
                .filter(entry -> !entry.contains("/renderfarm/lib/"))
                .collect(Collectors.joining(":"));
        return Program.of(
                "Thumbnailator",
                Path.of(System.getProperty("java.home"), "bin", "java"),
                List.of("-XX:+UseParallelGC", "-Djava.awt.headless=true", "-cp", classes),
                List.of(ThumbnailatorPeer.class.getName(), photos, out(), commas(sizes)));
    }

    private List<Object> script(String name) {
        return List.of(work.resolve("peers").resolve(name), photos, out(), commas(sizes), commas(formats));
    }

    private static String commas(List<?> values) {
        return values.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
}
