package io.renderfarm.bench.pictures;

import static io.renderfarm.bench.Figures.print;
import static java.util.Objects.requireNonNull;

import io.renderfarm.bench.Folders;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Looks for two faults of reduced JPEG decoding that a whole picture's PSNR does not show, beside sharp. */
record Artefacts(Path launcher, Path work) {
    private static final int DARKEST_EDGE = 254;

    /** A band of this many levels or fewer is not counted, whatever sharp gives. */
    private static final int FAINT_BAND = 4;

    /** What Lanczos makes of a picture's own edge reaches this far. */
    private static final int MARGIN = 4;

    /** White pictures whose last blocks are black where they are hidden must stay white. */
    boolean edgesHold() throws IOException, InterruptedException {
        Path sources = emptyFolder();
        for (int width : new int[] {1801, 1804, 4001, 4005}) {
            int height = width - 600;
            byte[] file = jpeg((width + 7) & -8, (height + 7) & -8, (x, y) -> x < width && y < height ? 255 : 0);
            int frame = new String(file, StandardCharsets.ISO_8859_1).indexOf("\377\300");
            ByteBuffer.wrap(file).putShort(frame + 5, (short) height).putShort(frame + 7, (short) width);
            Files.write(sources.resolve(width + ".jpg"), file);
        }
        Workload job = new Workload(work, sources, List.of(900, 450, 200), List.of("jpg", "png"));
        int ours = Collections.min(
                measure(job, job.renderfarm(launcher), Artefacts::darkest).values());
        int sharps =
                Collections.min(measure(job, job.sharp(), Artefacts::darkest).values());
        boolean holds = ours >= DARKEST_EDGE;
        print("quality of edges: white is at least %d; sharp %d%s", ours, sharps, holds ? "" : "  FAILED");
        return holds;
    }

    /** Stripes that are too fine for the output must become an even gray, if they do for sharp. */
    boolean bandsHold() throws IOException, InterruptedException {
        boolean small = bandsHold(1920, 1080, List.of("jpg", "png"));
        boolean large = bandsHold(3840, 2160, List.of("png"));
        return small && large;
    }

    private boolean bandsHold(int width, int height, List<String> formats) throws IOException, InterruptedException {
        Path sources = emptyFolder();
        for (double period : new double[] {2, 2.7, 3, 3.9, 4, 5}) {
            IntUnaryOperator wave = at -> (int) Math.round(128 + 100 * Math.cos(2 * Math.PI * at / period));
            Files.write(sources.resolve(period + "-upright.jpg"), jpeg(width, height, (x, y) -> wave.applyAsInt(x)));
            Files.write(sources.resolve(period + "-level.jpg"), jpeg(width, height, (x, y) -> wave.applyAsInt(y)));
        }
        List<Integer> sizes = List.of(width / 4, width / 6, width / 8, width / 10, width / 16);
        Workload job = new Workload(work, sources, sizes, formats);
        Map<Path, Integer> ours = new HashMap<>();
        // One size a job, as the largest of several decides how much of the source is decoded.
        for (int size : sizes) {
            Workload one = new Workload(work, sources, List.of(size), formats);
            ours.putAll(measure(one, one.renderfarm(launcher), Artefacts::band));
        }
        Map<Path, Integer> sharps = measure(job, job.sharp(), Artefacts::band);
        long worse = sharps.entrySet().stream()
                .filter(output -> requireNonNull(ours.get(output.getKey())) > Math.max(FAINT_BAND, output.getValue()))
                .count();
        print(
                "quality of stripes at %dx%d as %s: bands of at most %d levels; sharp %d; worse than sharp in %d of %d%s",
                width,
                height,
                formats,
                Collections.max(ours.values()),
                Collections.max(sharps.values()),
                worse,
                sharps.size(),
                worse == 0 ? "" : "  FAILED");
        return worse == 0;
    }

    private Path emptyFolder() throws IOException {
        Path folder = work.resolve("artefacts");
        Folders.empty(folder);
        return folder;
    }

    private Map<Path, Integer> measure(Workload job, Program program, ToIntFunction<Raster> measure)
            throws IOException, InterruptedException {
        Folders.empty(job.out());
        program.run(work);
        Map<Path, Integer> results = new HashMap<>();
        for (Path file : Folders.visibleFiles(job.out())) {
            results.put(file, measure.applyAsInt(levels(ImageIO.read(file.toFile()))));
        }
        return results;
    }

    /** The gray levels are in its first band. */
    private static Raster levels(BufferedImage image) {
        return image.getColorModel() instanceof IndexColorModel palette
                ? palette.convertToIntDiscrete(image.getRaster(), false).getRaster()
                : image.getRaster();
    }

    private static int darkest(Raster raster) {
        return inside(raster, 0).getMin();
    }

    private static int band(Raster raster) {
        IntSummaryStatistics levels = inside(raster, MARGIN);
        return (levels.getMax() - levels.getMin()) / 2;
    }

    private static IntSummaryStatistics inside(Raster raster, int margin) {
        int width = raster.getWidth() - 2 * margin;
        int height = raster.getHeight() - 2 * margin;
        return Arrays.stream(raster.getSamples(margin, margin, width, height, 0, new int[width * height]))
                .summaryStatistics();
    }

    private static byte[] jpeg(int width, int height, IntBinaryOperator level) throws IOException {
        int[] pixels = new int[width * height];
        Arrays.setAll(pixels, i -> 0x010101 * level.applyAsInt(i % width, i / width));
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, width, height, pixels, 0, width);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
            ImageWriteParam settings = writer.getDefaultWriteParam();
            settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
            settings.setCompressionQuality(0.98f);
            writer.setOutput(out);
            writer.write(null, new IIOImage(image, null, null), settings);
        } finally {
            writer.dispose();
        }
        return file.toByteArray();
    }
}
