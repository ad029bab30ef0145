package io.renderfarm.server.imaging.picture;

import java.util.Arrays;
import java.util.List;

/**
 * An opaque picture as JPEG holds it. A photo that needs no filter stays in this form from decoder to encoder.
 *
 * @param chroma the planes Cb and Cr, at the luma's size or at half of it, or none for a gray picture
 */
public record Planes(Plane luma, List<Plane> chroma) implements Bitmap {
    /** The factors below are those of ITU-T T.871, times 2 to this power. */
    private static final int BITS = 16;

    private static final int HALF = 1 << (BITS - 1);

    /** Converts a picture, whatever its alpha, unless it is in this form. Halved chroma is the mean of 2x2 pixels. */
    public static Planes of(Bitmap bitmap, boolean halveChroma) {
        if (bitmap instanceof Planes planes && (planes.halvesChroma() || !halveChroma || planes.chroma.isEmpty())) {
            return planes;
        }
        Picture picture = bitmap.picture();
        int width = picture.width();
        int height = picture.height();
        int[] pixels = new int[(width + 7) / 8 * 8];
        int[] samples = new int[pixels.length];
        Plane luma = Plane.blank(picture.size());
        for (int y = 0; y < height; y++) {
            System.arraycopy(picture.argb(), y * width, pixels, 0, width);
            mix(samples, pixels, 19595, 38470, 7471, HALF);
            luma.write(y, samples);
        }
        if (picture.isGray()) {
            return new Planes(luma, List.of());
        }
        Size size = halveChroma ? new Size((width + 1) / 2, (height + 1) / 2) : picture.size();
        Plane blue = Plane.blank(size);
        Plane red = Plane.blank(size);
        for (int y = 0; y < size.height(); y++) {
            if (halveChroma) {
                halve(picture, y, pixels);
            } else {
                System.arraycopy(picture.argb(), y * width, pixels, 0, width);
            }
            mix(samples, pixels, -11059, -21709, 32768, (128 << BITS) + HALF - 1);
            blue.write(y, samples);
            mix(samples, pixels, 32768, -27439, -5329, (128 << BITS) + HALF - 1);
            red.write(y, samples);
        }
        return new Planes(luma, List.of(blue, red));
    }

    @Override
    public Size size() {
        return luma.size();
    }

    /** Whether the chroma has fewer samples than the luma. */
    public boolean halvesChroma() {
        return !chroma.isEmpty() && !chroma.get(0).size().equals(size());
    }

    /** Halved chroma is only made for an encoder, and cannot be converted. */
    @Override
    public Picture picture() {
        if (halvesChroma()) {
            throw new IllegalStateException("the chroma is halved");
        }
        int width = size().width();
        int[] argb = new int[Math.toIntExact(size().pixels())];
        int[] levels = new int[4 * luma.wordsPerRow()];
        int[] blue = new int[levels.length];
        int[] red = new int[levels.length];
        int[] pixels = new int[levels.length];
        for (int y = 0; y < size().height(); y++) {
            luma.read(y, levels);
            if (chroma.isEmpty()) {
                for (int x = 0; x < width; x++) {
                    pixels[x] = 0xff000000 | levels[x] * 0x010101;
                }
            } else {
                chroma.get(0).read(y, blue);
                chroma.get(1).read(y, red);
                Arrays.fill(pixels, 255);
                pushColour(pixels, levels, blue, 0, red, 91881);
                pushColour(pixels, levels, blue, -22553, red, -46802);
                pushColour(pixels, levels, blue, 116130, red, 0);
            }
            System.arraycopy(pixels, 0, argb, y * width, width);
        }
        return new Picture(width, size().height(), argb, false);
    }

    private static void mix(int[] samples, int[] argb, int red, int green, int blue, int bias) {
        Arrays.fill(samples, bias);
        addChannel(samples, argb, 16, red, 0);
        addChannel(samples, argb, 8, green, 0);
        addChannel(samples, argb, 0, blue, BITS);
    }

    /** One channel at a time, as the JIT of Java 17 uses no vectors for a loop that takes all three. */
    private static void addChannel(int[] samples, int[] argb, int from, int weight, int shift) {
        for (int x = 0; x < argb.length; x++) {
            samples[x] = (samples[x] + (argb[x] >> from & 255) * weight) >> shift;
        }
    }

    /** Short and with no branch, so that the JIT uses vector instructions. */
    private static void pushColour(int[] pixels, int[] luma, int[] blue, int blueShare, int[] red, int redShare) {
        int bias = HALF - 128 * (blueShare + redShare);
        for (int x = 0; x < pixels.length; x++) {
            int level = luma[x] + ((blue[x] * blueShare + red[x] * redShare + bias) >> BITS);
            pixels[x] = pixels[x] << 8 | ((level | ((255 - level) >> 31)) & ~(level >> 31) & 255);
        }
    }

    private static void halve(Picture picture, int y, int[] means) {
        int[] argb = picture.argb();
        int last = picture.width() - 1;
        int upper = 2 * y * picture.width();
        int lower = Math.min(2 * y + 1, picture.height() - 1) * picture.width();
        for (int x = 0; x <= last / 2; x++) {
            int right = Math.min(2 * x + 1, last);
            int a = argb[upper + 2 * x];
            int b = argb[upper + right];
            int c = argb[lower + 2 * x];
            int d = argb[lower + right];
            int outer = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff) + 0x020002;
            int green = (a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00) + 0x0200;
            means[x] = (outer >> 2 & 0xff00ff) | (green >> 2 & 0xff00);
        }
    }
}
