package io.renderfarm.bench.pictures;

import static io.renderfarm.bench.Figures.print;
import static java.util.Objects.requireNonNull;

import io.renderfarm.bench.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Judges outputs against a full decode with Lanczos, beside sharp's and the first release's. */
record Quality(Path launcher, Path release, Path work, Path photos) {
    private static final double MOST_BELOW_SHARP = 1;
    private static final double MOST_BELOW_RELEASE = 0.3;
    private static final double LEAST_LOSSLESS = 40;
    private static final double MOST_SIZE_RATIO = 1.05;

    /** Each output's PSNR by its size and name, and the bytes of all. */
    private record Scores(Map<String, Double> decibels, long bytes) {
        double mean() {
            return decibels.values().stream()
                    .mapToDouble(each -> each)
                    .average()
                    .orElseThrow();
        }
    }

    /** Prints the figures, and says whether all are within their limits. */
    boolean holdsFor(List<Integer> sizes) throws IOException, InterruptedException {
        Workload jpeg = new Workload(work, photos, sizes, List.of("jpg"));
        Workload png = new Workload(work, photos, sizes, List.of("png"));
        Scores ours = judge(jpeg, jpeg.renderfarm(launcher));
        Scores sharps = judge(jpeg, jpeg.sharp());
        double releaseMean = judge(jpeg, jpeg.renderfarm(release)).mean();
        Scores lossless = judge(png, png.renderfarm(launcher));
        double belowSharp = ours.decibels.entrySet().stream()
                .mapToDouble(output -> requireNonNull(sharps.decibels.get(output.getKey())) - output.getValue())
                .max()
                .orElseThrow();
        double leastLossless = Collections.min(lossless.decibels.values());
        double sizeRatio = (double) ours.bytes / sharps.bytes;
        boolean holds = belowSharp <= MOST_BELOW_SHARP
                && ours.mean() >= releaseMean - MOST_BELOW_RELEASE
                && leastLossless >= LEAST_LOSSLESS
                && sizeRatio <= MOST_SIZE_RATIO;
        print("quality at %s: %d outputs%s", sizes, ours.decibels.size(), holds ? "" : "  FAILED");
        print("  JPEG: mean %.2f dB; sharp %.2f, the first release %.2f", ours.mean(), sharps.mean(), releaseMean);
        print("  JPEG: at worst %.2f dB below sharp's, in %.3f times its bytes", belowSharp, sizeRatio);
        print("  PNG: at least %.1f dB, mean %.1f", leastLossless, lossless.mean());
        return holds;
    }

    private Scores judge(Workload workload, Program program) throws IOException, InterruptedException {
        Folders.empty(workload.out());
        program.run(work);
        Program judge = Program.of(
                "psnr.js", "node", work.resolve("peers/psnr.js"), photos, work.resolve("references"), workload.out());
        Map<String, Double> decibels = new TreeMap<>();
        for (String line : judge.run(work)) {
            int space = line.indexOf(' ');
            decibels.put(line.substring(0, space), Double.parseDouble(line.substring(space + 1)));
        }
        if (decibels.size()
                != workload.sizes().size() * Folders.visibleFiles(photos).size()) {
            throw new IOException(program.name() + " wrote " + decibels.size() + " files");
        }
        return new Scores(decibels, Folders.bytes(Folders.visibleFiles(workload.out())));
    }
}
