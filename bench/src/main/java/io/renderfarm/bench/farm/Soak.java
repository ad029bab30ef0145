package io.renderfarm.bench.farm;

import io.renderfarm.bench.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Renders 20,000 images while workers are killed, and compares every output with an undisturbed run's. */
final class Soak {
    private static final int IMAGES = 20_000;
    private static final Duration LIFE = Duration.ofSeconds(3);
    private static final List<Object> JOB = List.of("--size", 80, "--size", 40, "--json");

    private final Lab lab;

    Soak(Lab lab) {
        this.lab = lab;
    }

    void run() throws IOException, InterruptedException {
        Path input = lab.pictures(IMAGES, 160, 120);
        Path expected = lab.fresh();
        lab.start("submit", input, "-o", expected, JOB).seconds();

        String registry = lab.registry(List.of());
        Child survivor = lab.worker(registry, 1, List.of());
        Child victim = lab.worker(registry, 1, List.of());
        Path out = lab.fresh();
        Child job = lab.start("submit", input, "-o", out, JOB, "--registry", registry);
        List<Double> resident = new ArrayList<>();
        while (!job.endsWithin(LIFE)) {
            victim.kill();
            resident.add(survivor.megabytes("VmRSS"));
            victim = lab.worker(registry, 1, List.of());
        }
        double seconds = job.seconds();

        int lost = 0;
        int corrupt = 0;
        List<Path> names = outputs(expected);
        for (Path name : names) {
            if (!Files.exists(out.resolve(name))) {
                lost++;
            } else if (Files.mismatch(expected.resolve(name), out.resolve(name)) >= 0) {
                corrupt++;
            }
        }
        int stray = outputs(out).size() - (names.size() - lost);
        Figures.print(
                "soak: %,d images (%,d files) in %.0f s with %d workers killed: %d lost, %d corrupt, %d stray",
                job.count("complete"), names.size(), seconds, resident.size(), lost, corrupt, stray);
        Figures.print(
                "soak: the surviving worker's resident MB at each quarter of the run: %s",
                IntStream.rangeClosed(1, 4)
                        .mapToObj(quarter -> Math.round(resident.get(Math.max(0, resident.size() * quarter / 4 - 1))))
                        .toList());
        if (lost + corrupt + stray > 0 || names.size() != 2 * IMAGES) {
            throw new IOException("the soak test failed");
        }
    }

    private static List<Path> outputs(Path out) throws IOException {
        try (Stream<Path> files = Files.walk(out)) {
            return files.filter(Files::isRegularFile)
                    .map(out::relativize)
                    .filter(name -> !name.startsWith(".renderfarm"))
                    .toList();
        }
    }
}
