package io.renderfarm.bench.farm;

import static io.renderfarm.bench.Figures.print;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.bench.Figures;
import io.renderfarm.bench.Folders;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** {@code submit} itself on two million files in a small heap, from the listing to the summary. */
final class Millions implements AutoCloseable {
    private static final int FOLDERS = Integer.getInteger("millions.folders", 2_000);
    private static final int IN_FOLDER = 1_000;
    private static final String HEAP = "-Xmx512m";

    /** A file there takes a page and an inode, and the sources' inodes are cached too. */
    private static final long MEMORY_FOR_OUTPUTS = 18L << 30;

    private static final Path IN_MEMORY = Path.of("/dev/shm");

    private final Lab lab;
    private final int rounds;
    private final boolean outInMemory = hasRoomInMemory();
    private final Path out;
    private final String registry;
    private final InstantWorker worker;

    Millions(Lab lab, int rounds) throws IOException, InterruptedException {
        this.lab = lab;
        this.rounds = rounds;
        registry = lab.registry(List.of());
        worker = new InstantWorker(Address.parse(registry, Protocol.REGISTRY_PORT));
        out = Files.createTempDirectory(outInMemory ? IN_MEMORY : lab.folder, "renderfarm-millions");
    }

    /** Syncing two million outputs to a disk takes longer than all else, and is not what this row measures. */
    private static boolean hasRoomInMemory() throws IOException {
        long available = Files.readAllLines(Path.of("/proc/meminfo")).stream()
                .filter(line -> line.startsWith("MemAvailable:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) << 10)
                .sum();
        return Math.min(available, IN_MEMORY.toFile().getUsableSpace() * 2) >= MEMORY_FOR_OUTPUTS;
    }

    void run() throws IOException, InterruptedException {
        Path all = lab.fresh();
        List<Path> folders = IntStream.range(0, FOLDERS)
                .parallel()
                .mapToObj(folder -> fill(all.resolve("%04d".formatted(folder)), folder * IN_FOLDER))
                .toList();
        List<Path> tenth = folders.subList(0, FOLDERS / 10);
        int count = FOLDERS * IN_FOLDER;
        double[][] seconds = new double[4][rounds];
        for (int round = 0; round < rounds; round++) {
            seconds[0][round] = submit(List.of(tenth, "--base", all), "complete", count / 10);
            Folders.empty(out);
            seconds[1][round] = submit(List.of(all), "complete", count);
            seconds[2][round] = submit(List.of(all), "skipped", count);
            Folders.empty(out);
            seconds[3][round] = firstFrame();
            Folders.empty(out);
        }
        double few = Figures.median(seconds[0]);
        double many = Figures.median(seconds[1]);
        print(
                "millions: with %s and the outputs %s, %,d sources in %.1f s and %,d in %.1f s: %.1f times as long",
                HEAP, outInMemory ? "in memory" : "on disk", count / 10, few, count, many, many / few);
        print("millions: a rerun skips all %,d in %.1f s, in the same heap", count, Figures.median(seconds[2]));
        print("millions: a scene of 5,000,000 frames has its first after %.1f s", Figures.median(seconds[3]));
    }

    /** Each is a file of its own, but a hole that takes no room on the disk: the worker does not look into it. */
    private static Path fill(Path folder, int first) {
        try {
            Files.createDirectories(folder);
            for (int i = first; i < first + IN_FOLDER; i++) {
                try (RandomAccessFile file =
                        new RandomAccessFile(folder.resolve("IMG_" + i + ".jpg").toFile(), "rw")) {
                    file.setLength(64);
                }
            }
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Child start(List<?> sources) throws IOException {
        return lab.startWith(HEAP, "submit", sources, "-o", out, "--json", "--registry", registry);
    }

    /** Returns its seconds, once it is sure that so many had this outcome. */
    private double submit(List<?> sources, String outcome, int count) throws IOException, InterruptedException {
        Child job = start(List.of(sources, "--size", 32));
        double seconds = job.seconds();
        if (job.count(outcome) != count) {
            throw new IOException("expected " + count + " " + outcome + " in:\n" + job.output());
        }
        return seconds;
    }

    private double firstFrame() throws IOException, InterruptedException {
        Path scene = Files.writeString(
                lab.folder.resolve("long.yaml"),
                "{version: 1, canvas: 16x16, frames: 5000000, layers: [{type: rectangle, width: 8, height: 8}]}");
        long start = System.nanoTime();
        Child job = start(List.of("--scene", scene));
        while (!Files.exists(out.resolve("frame-0000001.png"))) {
            if (job.endsWithin(Duration.ofMillis(20))) {
                throw new IOException("the scene failed:\n" + job.output());
            }
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        job.kill();
        return seconds;
    }

    @Override
    public void close() throws IOException {
        worker.close();
        Folders.empty(out);
        Files.delete(out);
    }
}
