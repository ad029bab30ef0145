package io.renderfarm.bench.farm;

import static io.renderfarm.bench.Figures.print;

import io.renderfarm.bench.Figures;
import io.renderfarm.bench.Releases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Runs the farm's rows of the benchmark and prints a line for each figure. Arguments: LAUNCHER WORK PHOTOS ROUNDS ROW... */
public final class FarmBench {
    private static final List<Object> THREE_SIZES =
            List.of("--size", 1600, "--size", 800, "--size", 320, "--quality", 85);
    private static final List<Object> TINY_JOB = List.of("--size", 32, "--json");

    private final Lab lab;

    /** Runs the last release. */
    private final Lab earlier;

    private final Path photos;
    private final int rounds;

    private FarmBench(Lab lab, Lab earlier, Path photos, int rounds) {
        this.lab = lab;
        this.earlier = earlier;
        this.photos = photos;
        this.rounds = rounds;
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        for (String row : List.of(arguments).subList(4, arguments.length)) {
            Path work = Path.of(arguments[1]);
            try (Lab lab = new Lab(Path.of(arguments[0]), work);
                    Lab earlier = new Lab(Releases.launcher(work, Releases.LAST), work)) {
                FarmBench bench = new FarmBench(lab, earlier, Path.of(arguments[2]), Integer.parseInt(arguments[3]));
                switch (row) {
                    case "rmi" -> bench.rmi();
                    case "tiny" -> bench.tiny();
                    case "scale" -> new Scale(lab, bench.rounds).run();
                    case "start" -> bench.start();
                    case "large" -> bench.large();
                    case "millions" -> {
                        try (Millions millions = new Millions(lab, bench.rounds)) {
                            millions.run();
                        }
                    }
                    case "memory" -> bench.memory();
                    case "badges" -> bench.badges(Path.of(System.getProperty("renderfarm.root"), "examples/badges"));
                    case "urls" -> new UrlBench(lab, bench.rounds).run();
                    case "bucket" -> new BucketBench(lab, bench.photos).run();
                    case "soak" -> new Soak(lab).run();
                    default -> throw new IllegalArgumentException("there is no row " + row);
                }
            }
        }
    }

    private interface Job {
        Child start() throws IOException;
    }

    /** Runs the jobs in turn, round after round, and returns each one's median seconds. */
    private static double[] medians(int rounds, Job... jobs) throws IOException, InterruptedException {
        double[][] seconds = new double[jobs.length][rounds];
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < jobs.length; i++) {
                seconds[i][round] = jobs[i].start().seconds();
            }
        }
        return Arrays.stream(seconds).mapToDouble(Figures::median).toArray();
    }

    private Job submit(Path input, List<?> job, List<?> where) {
        return submit(lab, input, job, where);
    }

    private static Job submit(Lab lab, Path input, List<?> job, List<?> where) {
        return () -> lab.start("submit", input, "-o", lab.fresh(), job, where);
    }

    private void rmi() throws IOException, InterruptedException {
        Path certs = lab.fresh();
        lab.start("certs", certs).seconds();
        makeArchives();
        double[] seconds = medians(
                rounds,
                submit(photos, THREE_SIZES, List.of("--slots", 2)),
                submit(photos, THREE_SIZES, lab.farm(List.of())),
                submit(photos, THREE_SIZES, lab.farm(List.of("--tls", certs))),
                submit(earlier, photos, THREE_SIZES, earlier.farm(List.of())));
        print(
                "rmi: embedded %.1f s; two one-slot workers %.1f s (%.0f%% of its throughput); with TLS %.1f s (%.0f%%)",
                seconds[0], seconds[1], 100 * seconds[0] / seconds[1], seconds[2], 100 * seconds[0] / seconds[2]);
        print("rmi: %s on two one-slot workers %.1f s", Releases.LAST, seconds[3]);
    }

    private void tiny() throws IOException, InterruptedException {
        int count = 20_000;
        Job job = submit(lab.pictures(count, 64, 48), TINY_JOB, lab.farm(List.of()));
        job.start().seconds();
        double seconds = medians(rounds, job)[0];
        print("tiny: %,d images over RMI in %.1f s, %,.0f a second", count, seconds, count / seconds);
    }

    private void start() throws IOException, InterruptedException {
        Path picture = lab.pictures(1, 640, 480);
        Job auto = submit(picture, List.of("--size", 200), List.of());
        auto.start().seconds();
        double[] seconds = medians(11, auto, submit(picture, List.of("--size", 200), List.of("--engine", "java")));
        print(
                "start: one 640x480 image from start to exit in %.2f s; with the java engine %.2f s",
                seconds[0], seconds[1]);
    }

    /** Over RMI, so that the small heap is the client's alone. */
    private void large() throws IOException, InterruptedException {
        Path all = lab.pictures(200_000, 64, 48);
        List<?> farm = lab.farm(List.of());
        List<Path> tenth = IntStream.range(0, 20)
                .mapToObj(i -> all.resolve(Integer.toString(i)))
                .toList();
        Job small = () -> lab.startWith("-Xmx256m", "submit", tenth, "-o", lab.fresh(), TINY_JOB, farm);
        small.start().seconds();
        double[] times = medians(
                rounds, small, () -> lab.startWith("-Xmx256m", "submit", all, "-o", lab.fresh(), TINY_JOB, farm));
        double smallSeconds = times[0];
        double largeSeconds = times[1];
        print(
                "large: in a 256 MB heap, 20,000 images in %.1f s and 200,000 in %.1f s: %.1f times as long",
                smallSeconds, largeSeconds, largeSeconds / smallSeconds);

        for (int i = 100; i < 200; i++) {
            Files.move(all.resolve(Integer.toString(i)), lab.fresh());
        }
        Path half = lab.fresh();
        Job rerun = () -> lab.start("submit", all, "-o", half, TINY_JOB);
        rerun.start().seconds();
        double seconds = medians(rounds, rerun)[0];
        Child last = rerun.start();
        last.seconds();
        print("large: a rerun skips %,d finished images in %.1f s", last.count("skipped"), seconds);
    }

    /** The example's badges and their PDF, for its guests over and over with new numbers. */
    private void badges(Path example) throws IOException, InterruptedException {
        List<String> lines = Files.readAllLines(example.resolve("guests.csv"));
        List<String> guests = lines.subList(2, lines.size());
        for (int count : new int[] {100, 1_000}) {
            List<String> rows = new ArrayList<>(lines.subList(1, 2));
            for (int i = 0; i < count; i++) {
                rows.add(guests.get(i % guests.size()).replaceFirst("^[^,]*", Integer.toString(i)));
            }
            Path data = Files.write(lab.folder.resolve(count + ".csv"), rows);
            double[] seconds = new double[rounds];
            double[] peaks = new double[rounds];
            for (int round = 0; round < rounds; round++) {
                Path out = lab.fresh();
                Child job = lab.start(
                        "submit",
                        "--scene",
                        example.resolve("badge.yaml"),
                        "--data",
                        data,
                        "-o",
                        out,
                        "--pdf",
                        out + ".pdf");
                peaks[round] = job.peakMegabytes();
                seconds[round] = job.seconds();
            }
            print(
                    "badges: %,d in %.1f s, at most %.0f MB resident",
                    count, Figures.median(seconds), Figures.median(peaks));
        }
    }

    private void memory() throws IOException, InterruptedException {
        makeArchives();
        double[] peaks = new double[rounds];
        double[] earlierPeaks = new double[rounds];
        for (int round = 0; round < rounds; round++) {
            peaks[round] = workersPeak(lab);
            earlierPeaks[round] = workersPeak(earlier);
        }
        print(
                "memory: a two-slot worker peaks at %.0f MB resident; %s at %.0f MB",
                Figures.median(peaks), Releases.LAST, Figures.median(earlierPeaks));
    }

    private double workersPeak(Lab where) throws IOException, InterruptedException {
        String registry = where.registry(List.of());
        Child worker = where.worker(registry, 2, List.of());
        submit(where, photos, THREE_SIZES, List.of("--registry", registry))
                .start()
                .seconds();
        double peak = worker.megabytes("VmHWM");
        worker.kill();
        return peak;
    }

    /** A launcher makes its class-data archive on first use. */
    private void makeArchives() throws IOException, InterruptedException {
        lab.start("submit", "--help").seconds();
        earlier.start("submit", "--help").seconds();
    }
}
