package io.renderfarm.bench.farm;

import io.renderfarm.bench.Figures;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.client.tracker.Source;
import io.renderfarm.client.tracker.TrackedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The real client and scheduler against 200 simulated workers over RMI: how busy it keeps them, and what it costs. */
final class Scale {
    private static final int WORKERS = 200;
    private static final int IMAGES = 6_000;

    /** The mean time of a task in the run that measures how busy slots are. */
    private static final int TASK_MILLIS = 2_000;

    private static final int SOURCE_BYTES = 2_000_000;
    private static final int SATURATING_IMAGES = 3_000;

    private final Lab lab;
    private final int rounds;

    Scale(Lab lab, int rounds) {
        this.lab = lab;
        this.rounds = rounds;
    }

    void run() throws IOException, InterruptedException {
        String registry = lab.registry(List.of());
        Child workers = lab.java(SimulatedWorkers.class, registry, WORKERS, lab.folder);
        workers.address();
        byte[] small = Lab.jpeg(0, 16, 16);
        Path tiny = Files.write(lab.folder.resolve("tiny.jpg"), small);
        // Decoders stop at a JPEG's end, so this moves like a photo and renders like an icon.
        Path heavy = Files.write(lab.folder.resolve("heavy.jpg"), Arrays.copyOf(small, SOURCE_BYTES));

        measure(registry, false, tiny, SATURATING_IMAGES, 0);
        Result busy = median(registry, false, tiny, IMAGES, TASK_MILLIS);
        Figures.print(
                "scale: %d workers of uneven speed, %,d tasks of %d ms on average in %.1f s: slots %.1f%% busy, with %.0f%% of a core in the client",
                WORKERS,
                IMAGES,
                TASK_MILLIS,
                busy.seconds(),
                100 * busy.slotSeconds() / busy.seconds() / WORKERS,
                100 * busy.cpuSeconds() / busy.seconds());
        workers.kill();

        // Few workers, so that the machine's time goes to the client and not to simulating.
        String few = lab.registry(List.of());
        lab.java(SimulatedWorkers.class, few, 8, lab.folder).address();
        measure(few, false, heavy, SATURATING_IMAGES / 3, 0);
        for (boolean shared : new boolean[] {false, true}) {
            Result flat = median(few, shared, heavy, SATURATING_IMAGES, 0);
            Figures.print(
                    "scale: %s 2 MB sources that take no time: %,.0f a second here; the client uses %.2f ms of CPU an image, so one core of it carries %,.0f a second",
                    shared ? "shared" : "streamed",
                    SATURATING_IMAGES / flat.seconds(),
                    1e3 * flat.cpuSeconds() / SATURATING_IMAGES,
                    SATURATING_IMAGES / flat.cpuSeconds());
        }
    }

    private record Result(double seconds, double slotSeconds, double cpuSeconds) {}

    /** Each figure is the median of its own values. */
    private Result median(String registry, boolean shared, Path source, int images, int millis)
            throws IOException, InterruptedException {
        List<Result> results = new ArrayList<>();
        while (results.size() < rounds) {
            results.add(measure(registry, shared, source, images, millis));
        }
        ToDoubleFunction<ToDoubleFunction<Result>> of =
                figure -> Figures.median(results.stream().mapToDouble(figure).toArray());
        return new Result(
                of.applyAsDouble(Result::seconds),
                of.applyAsDouble(Result::slotSeconds),
                of.applyAsDouble(Result::cpuSeconds));
    }

    private Result measure(String registry, boolean shared, Path source, int images, int millis)
            throws IOException, InterruptedException {
        Path out = Files.createDirectory(lab.fresh());
        try (FarmTracker tracker = FarmTracker.builder()
                .registry(registry)
                .shared(shared)
                .scratch(out)
                .waitForWorkers(Duration.ofMinutes(1))
                .open()) {
            Rendition rendition =
                    Rendition.of("simulate=" + millis).toFile((named, from, to) -> out.resolve(named.name()));
            List<TrackedImage> all = IntStream.range(0, images)
                    .mapToObj(i -> tracker.addImage(Source.of(source).named(i + ".jpg"), 0, rendition))
                    .toList();
            long start = System.nanoTime();
            double cpu = cpuSeconds();
            if (!tracker.waitForAll(0)) {
                throw new IOException("the job failed: " + tracker.countsAll() + " "
                        + tracker.getErrorsAny().stream().findFirst());
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            cpu = cpuSeconds() - cpu;
            return new Result(
                    seconds,
                    all.stream()
                                    .mapToLong(image ->
                                            image.future().join().time().toNanos())
                                    .sum()
                            / 1e9,
                    cpu);
        }
    }

    private static double cpuSeconds() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
    }
}
