package io.renderfarm.bench.pictures;

import static io.renderfarm.bench.Figures.print;

import io.renderfarm.bench.Figures;
import io.renderfarm.bench.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Times programs in turn, round after round, so that a slow spell of the machine hits them all. */
record Race(Path work, Path out, int rounds) {
    /** Each must leave {@code files} files in OUT. The first is ours, and is compared with each of the others. */
    void run(String title, int files, List<Program> programs) throws IOException, InterruptedException {
        double[][] seconds = new double[programs.size()][rounds];
        long[] bytes = new long[programs.size()];
        print("%s, median of %d", title, rounds);
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < programs.size(); i++) {
                Folders.empty(out);
                long start = System.nanoTime();
                programs.get(i).run(work);
                seconds[i][round] = (System.nanoTime() - start) / 1e9;
                List<Path> written = Folders.visibleFiles(out);
                if (written.size() != files) {
                    throw new IOException(programs.get(i).name() + " wrote " + written.size() + " files, not " + files);
                }
                bytes[i] = Folders.bytes(written);
            }
        }
        for (int i = 0; i < programs.size(); i++) {
            print(
                    "  %-22s %6.2f s (%.2f to %.2f) %7.1f MB   ours: %.2f times its speed, %.3f times its bytes",
                    programs.get(i).name(),
                    Figures.median(seconds[i]),
                    Arrays.stream(seconds[i]).min().orElseThrow(),
                    Arrays.stream(seconds[i]).max().orElseThrow(),
                    bytes[i] / 1e6,
                    Figures.median(seconds[i]) / Figures.median(seconds[0]),
                    (double) bytes[0] / bytes[i]);
        }
    }
}
