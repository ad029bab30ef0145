package io.renderfarm.bench.pictures;

import io.renderfarm.bench.pictures.Programs.Program;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/**
 * Runs the picture rows of the benchmark, and exits 1 if an output is missing, too large or not good enough.
 * Arguments: LAUNCHER WORK PHOTOS ROUNDS ROW...
 */
public final class PictureBench {
    private static final List<Integer> THREE = List.of(1600, 800, 320);
    private static final List<Integer> ONE = List.of(400);
    private static final double LEAST_DECIBELS = 40;
    private static final double MOST_SIZE_RATIO = 1.10;

    private final Programs programs;
    private final int rounds;
    private boolean failed;

    private PictureBench(Programs programs, int rounds) {
        this.programs = programs;
        this.rounds = rounds;
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path work = Path.of(arguments[1]);
        Programs programs = new Programs(Path.of(arguments[0]), work, Path.of(arguments[2]), work.resolve("out"));
        PictureBench bench = new PictureBench(programs, Integer.parseInt(arguments[3]));
        // The launcher makes its class-data archive on first use.
        bench.run(new Program("renderfarm", List.of(arguments[0], "submit", "--help")));
        for (String row : List.of(arguments).subList(4, arguments.length)) {
            switch (row) {
                case "vips3" ->
                    bench.resize(row, "vips", THREE, programs.sharp(THREE, List.of()), programs.vipsthumbnail(THREE));
                case "vips1" ->
                    bench.resize(
                            row,
                            "vips",
                            ONE,
                            programs.sharp(ONE, List.of()),
                            programs.vipsthumbnail(ONE),
                            programs.djpeg());
                case "java3" -> bench.resize(row, "java", THREE, programs.thumbnailator(THREE));
                case "java1" -> bench.resize(row, "java", ONE, programs.thumbnailator(ONE));
                case "watermark" -> bench.watermark();
                default -> throw new IllegalArgumentException("there is no row " + row);
            }
        }
        System.exit(bench.failed ? 1 : 0);
    }

    private void resize(String row, String engine, List<Integer> sizes, Program... peers)
            throws IOException, InterruptedException {
        race(row, sizes, programs.renderfarm(engine, sizes, List.of()), peers);
        checkQuality(engine, sizes);
    }

    private void watermark() throws IOException, InterruptedException {
        BufferedImage mark = new BufferedImage(320, 100, BufferedImage.TYPE_INT_ARGB);
        Graphics2D canvas = mark.createGraphics();
        canvas.setColor(new Color(0x99ffffff, true));
        canvas.fillRoundRect(0, 0, 300, 80, 40, 40);
        Path file = programs.work().resolve("watermark.png");
        ImageIO.write(mark, "png", file.toFile());
        List<Integer> size = List.of(1600);
        List<String> filters = List.of("-f", "sharpen", "-f", "overlay=\"" + file + "\",southeast");
        race(
                "watermark",
                size,
                programs.renderfarm("vips", size, filters),
                programs.sharp(size, List.of(file.toString())));
    }

    /** Runs the programs in turn, round after round, so that a slow spell of the machine hits them all. */
    private void race(String row, List<Integer> sizes, Program ours, Program... peers)
            throws IOException, InterruptedException {
        List<Program> all = Stream.concat(Stream.of(ours), Stream.of(peers)).toList();
        int photos = pictures(programs.photos()).size();
        double[][] seconds = new double[all.size()][rounds];
        long[] bytes = new long[all.size()];
        print("%s: %d photos to %s, median of %d", row, photos, sizes, rounds);
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < all.size(); i++) {
                clear(programs.out());
                long start = System.nanoTime();
                run(all.get(i));
                seconds[i][round] = (System.nanoTime() - start) / 1e9;
                List<Path> written = pictures(programs.out());
                if (written.size() != photos * sizes.size() && !all.get(i).equals(programs.djpeg())) {
                    throw new IOException(all.get(i).name() + " wrote " + written.size() + " files");
                }
                bytes[i] = written.stream()
                        .mapToLong(file -> file.toFile().length())
                        .sum();
            }
        }
        for (int i = 0; i < all.size(); i++) {
            Arrays.sort(seconds[i]);
            String ratio = i == 0
                    ? ""
                    : String.format(
                            Locale.ROOT,
                            "  renderfarm has %.2f times its throughput",
                            median(seconds[i]) / median(seconds[0]));
            print(
                    "  %-17s %6.1f s (%.1f to %.1f) %6.1f MB%s",
                    all.get(i).name(),
                    median(seconds[i]),
                    seconds[i][0],
                    seconds[i][rounds - 1],
                    bytes[i] / 1e6,
                    ratio);
        }
        if (!row.equals("watermark")) {
            checkSize(bytes[0], peers[0].name().equals("sharp") ? bytes[1] : bytesOfSharp(sizes));
        }
    }

    private long bytesOfSharp(List<Integer> sizes) throws IOException, InterruptedException {
        clear(programs.out());
        run(firstCopies().sharp(sizes, List.of()));
        long copies = pictures(programs.photos()).size()
                / pictures(firstCopies().photos()).size();
        return copies
                * pictures(programs.out()).stream()
                        .mapToLong(file -> file.toFile().length())
                        .sum();
    }

    private void checkSize(long ours, long sharps) {
        double ratio = (double) ours / sharps;
        print("  size: %.3f times sharp's%s", ratio, verdict(ratio <= MOST_SIZE_RATIO));
    }

    /** Renders the same sizes without loss, so that only the decoding and the resampling are judged. */
    private void checkQuality(String engine, List<Integer> sizes) throws IOException, InterruptedException {
        Programs once = firstCopies();
        clear(once.out());
        run(once.renderfarm(engine, sizes, List.of("--format", "png")));
        DoubleSummaryStatistics decibels =
                run(once.judge()).stream().mapToDouble(Double::parseDouble).summaryStatistics();
        boolean all = decibels.getCount()
                == (long) sizes.size() * pictures(once.photos()).size();
        print(
                "  quality: at least %.1f dB, mean %.1f, in %d outputs%s",
                decibels.getMin(),
                decibels.getAverage(),
                decibels.getCount(),
                verdict(all && decibels.getMin() >= LEAST_DECIBELS));
    }

    /** The programs with one copy of each photo as their input. */
    private Programs firstCopies() throws IOException {
        Path folder = programs.work().resolve("first-copies");
        clear(folder);
        for (Path photo : pictures(programs.photos())) {
            if (photo.getFileName().toString().startsWith("1-")) {
                Files.createLink(folder.resolve(photo.getFileName()), photo);
            }
        }
        return new Programs(programs.launcher(), programs.work(), folder, programs.out());
    }

    private String verdict(boolean passed) {
        failed |= !passed;
        return passed ? "" : "  FAILED";
    }

    /** Returns the lines of its standard output. */
    private List<String> run(Program program) throws IOException, InterruptedException {
        Path output = programs.work().resolve("stdout");
        Path errors = programs.work().resolve("stderr");
        ProcessBuilder builder = new ProcessBuilder(program.command())
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile());
        builder.environment().remove("RENDERFARM_REGISTRY");
        if (builder.start().waitFor() != 0) {
            throw new IOException(program.name() + " failed:\n" + Files.readString(errors));
        }
        return Files.readAllLines(output);
    }

    private static List<Path> pictures(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".jpg")).toList();
        }
    }

    private static void clear(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(Files.createDirectories(folder))) {
            for (Path path : all.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }

    private static double median(double[] sorted) {
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
