package io.renderfarm.server.imaging.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Filter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import io.renderfarm.testkit.OutsideTool;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** Test pictures, ways to run filters and oracles on them, and ways to compare the results. */
public final class Samples {
    private Samples() {}

    public static Catalogue catalogue() {
        try {
            return Catalogue.load(List.of());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Random pixels: no symmetry hides a mistake, and every weight of a kernel shows. */
    public static Picture noise(int width, int height, boolean alpha) {
        return new Picture(
                width,
                height,
                new Random(width * 31L + height)
                        .ints((long) width * height)
                        .map(pixel -> alpha ? pixel : pixel | 0xff000000)
                        .toArray(),
                alpha);
    }

    public static Picture plain(int width, int height, int colour) {
        return drawn(width, height, (x, y) -> colour);
    }

    public static Picture drawn(int width, int height, IntBinaryOperator pixel) {
        return new Picture(
                        width,
                        height,
                        IntStream.range(0, width * height)
                                .map(i -> pixel.applyAsInt(i % width, i / width))
                                .toArray(),
                        true)
                .trimAlpha();
    }

    public static Picture pictureOf(BufferedImage image) {
        int width = image.getWidth();
        return new Picture(width, image.getHeight(), image.getRGB(0, 0, width, image.getHeight(), null, 0, width), true)
                .trimAlpha();
    }

    public static int at(Picture picture, int x, int y) {
        return picture.argb()[y * picture.width() + x];
    }

    /** The bounds of the pixels that differ from a colour. */
    public static Rectangle inked(Picture picture, int background) {
        Rectangle bounds = new Rectangle(0, 0, -1, -1);
        for (int i = 0; i < picture.argb().length; i++) {
            if (difference(picture.argb()[i], background) > 0) {
                bounds.add(new Rectangle(i % picture.width(), i / picture.width(), 1, 1));
            }
        }
        return bounds;
    }

    public static Picture apply(String filter, Picture input) throws RenderException {
        return apply(filter, input, new FakeContext());
    }

    /** Runs a filter, and holds it to what every step promises. */
    public static Picture apply(String filter, Picture input, StepContext context) throws RenderException {
        Picture picture = input;
        for (Step step : catalogue().compile(List.of(Filter.parse(filter)))) {
            int[] before = picture.argb().clone();
            Picture result = step.apply(picture, context);
            assertThat(Arrays.equals(picture.argb(), before))
                    .as("%s leaves its input unchanged", filter)
                    .isTrue();
            assertThat(result.hasAlpha() || Arrays.stream(result.argb()).allMatch(pixel -> pixel >>> 24 == 255))
                    .as("%s declares its alpha", filter)
                    .isTrue();
            if (!(step instanceof Trim)) {
                assertThat(result.size()).as("%s predicts its size", filter).isEqualTo(step.outputSize(picture.size()));
            }
            picture = result;
        }
        return picture;
    }

    /** Runs a command of libvips, in which IN, IN2 and OUT stand for files. */
    public static Picture vips(Path folder, String command, Picture... inputs) throws Exception {
        List<String> words = new ArrayList<>(List.of("vips"));
        for (String word : command.split(" ", -1)) {
            words.add(word.matches("IN2?|OUT") ? word + ".png" : word.replaceAll("(?<=\\d)_", " "));
        }
        for (int i = 0; i < inputs.length; i++) {
            Picture input = inputs[i];
            BufferedImage image = new BufferedImage(
                    input.width(),
                    input.height(),
                    input.hasAlpha() ? BufferedImage.TYPE_INT_ARGB : BufferedImage.TYPE_INT_RGB);
            image.setRGB(0, 0, input.width(), input.height(), input.argb(), 0, input.width());
            ImageIO.write(
                    image, "png", folder.resolve(i == 0 ? "IN.png" : "IN2.png").toFile());
        }
        run(folder, words.toArray(new String[0]));
        BufferedImage out = ImageIO.read(folder.resolve("OUT.png").toFile());
        Raster raster = out.getRaster();
        return raster.getNumBands() == 1
                ? drawn(out.getWidth(), out.getHeight(), (x, y) -> 0xff000000 | (raster.getSample(x, y, 0) * 0x10101))
                : pictureOf(out);
    }

    /** Runs a program and gives what it printed. Where it is not installed, the test is skipped. */
    public static String run(Path folder, String... command) throws Exception {
        return OutsideTool.run(folder, command[0], Arrays.copyOfRange(command, 1, command.length));
    }

    /** No channel is off by more than the tolerance; a colour counts as far as it can be seen. */
    public static void assertClose(Picture actual, Picture expected, int tolerance) {
        assertThat(actual.size()).isEqualTo(expected.size());
        for (int i = 0; i < actual.argb().length; i++) {
            if (difference(actual.argb()[i], expected.argb()[i]) > tolerance) {
                throw new AssertionError("at %d,%d: expected %08x but was %08x"
                        .formatted(i % actual.width(), i / actual.width(), expected.argb()[i], actual.argb()[i]));
            }
        }
    }

    private static int difference(int a, int b) {
        if (a == b) {
            return 0;
        }
        int colour = IntStream.of(0, 8, 16)
                .map(shift -> Math.abs(((a >> shift) & 255) - ((b >> shift) & 255)))
                .max()
                .orElseThrow();
        return Math.max(Math.abs((a >>> 24) - (b >>> 24)), (colour * Math.max(a >>> 24, b >>> 24) + 254) / 255);
    }
}
