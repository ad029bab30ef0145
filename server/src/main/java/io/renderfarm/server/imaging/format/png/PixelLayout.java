package io.renderfarm.server.imaging.format.png;

import io.renderfarm.server.imaging.codec.Interleaved;
import io.renderfarm.server.imaging.palette.ColourIndex;
import io.renderfarm.server.imaging.picture.Picture;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How a picture's pixels are stored in a PNG.
 *
 * @param palette present for {@link ColourType#PALETTE} alone
 */
record PixelLayout(ColourType type, int depth, @Nullable ColourIndex palette) {
    static final PixelLayout RGBA = new PixelLayout(ColourType.RGBA, 8, null);

    /** The smallest that loses nothing. */
    static PixelLayout of(Picture picture) {
        boolean gray = picture.isGray();
        ColourIndex palette = ColourIndex.of(picture.argb()).orElse(null);
        if (palette == null) {
            ColourType opaque = gray ? ColourType.GRAY : ColourType.RGB;
            return new PixelLayout(
                    picture.hasAlpha() ? (gray ? ColourType.GRAY_ALPHA : ColourType.RGBA) : opaque, 8, null);
        }
        int depth = 1;
        while (palette.colours().length > 1 << depth) {
            depth *= 2;
        }
        int grayStep = 255 / ((1 << depth) - 1);
        boolean levels = gray
                && Arrays.stream(palette.colours())
                        .allMatch(argb -> argb >>> 24 == 255 && (argb & 255) % grayStep == 0);
        return levels
                ? new PixelLayout(ColourType.GRAY, depth, null)
                : new PixelLayout(ColourType.PALETTE, depth, palette);
    }

    /** Indexes and packed levels are not quantities, so predicting them does harm. */
    boolean isFiltered() {
        return palette == null && depth == 8;
    }

    /** Writes the chunks that hold the palette, if there is one. */
    void writePalette(OutputStream out) throws IOException {
        if (palette == null) {
            return;
        }
        int[] colours = palette.colours();
        byte[] rgb = new byte[3 * colours.length];
        Interleaved.unpack(new Picture(colours.length, 1, colours, false), 0, colours.length, rgb);
        out.write(PngChunk.bytes("PLTE", rgb));
        byte[] alphas = new byte[colours.length];
        int translucent = 0;
        for (; translucent < colours.length && colours[translucent] >>> 24 < 255; translucent++) {
            alphas[translucent] = (byte) (colours[translucent] >> 24);
        }
        if (translucent > 0) {
            out.write(PngChunk.bytes("tRNS", Arrays.copyOf(alphas, translucent)));
        }
    }

    void pack(Picture picture, int y, byte[] row) {
        int width = picture.width();
        int[] argb = picture.argb();
        if (type.samples > 2) {
            Interleaved.unpack(picture.with(argb, type == ColourType.RGBA), y * width, width, row);
        } else if (type == ColourType.GRAY_ALPHA) {
            for (int x = 0; x < width; x++) {
                row[2 * x] = (byte) argb[y * width + x];
                row[2 * x + 1] = (byte) (argb[y * width + x] >> 24);
            }
        } else {
            Arrays.fill(row, (byte) 0);
            for (int x = 0, bit = 0; x < width; x++, bit += depth) {
                int pixel = argb[y * width + x];
                int value = palette == null ? (pixel & 255) >> (8 - depth) : palette.indexOf(pixel);
                row[bit >> 3] |= (byte) (value << (8 - depth - (bit & 7)));
            }
        }
    }
}
