package io.renderfarm.server.imaging.codec;

import io.renderfarm.server.imaging.colour.Press;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Size;
import org.jspecify.annotations.Nullable;

/** Turns rows of raw samples, as a decoder gives them, into the 8-bit colours that a sink takes. */
public final class SampleRows {
    /**
     * What a decoder gives.
     *
     * @param colours 1 for gray, 3 for RGB, 4 for CMYK with 0 for no ink
     * @param bands the colours, and then any others
     * @param deep true for rows of 16 bits, false for 8
     * @param alpha the band that is alpha, or -1. Any further ones are ignored.
     */
    public record Layout(
            Size size, int shrink, int colours, int bands, boolean deep, boolean premultiplied, int alpha) {
        /** With alpha in the first band after the colours, if there is one. */
        public Layout(Size size, int shrink, int colours, int bands, boolean deep, boolean premultiplied) {
            this(size, shrink, colours, bands, deep, premultiplied, bands > colours ? colours : -1);
        }

        /** With alpha where this file has it. */
        public Layout of(PictureFile file) {
            int band = colours + file.alphaAmongExtras();
            boolean present = band >= colours && band < bands;
            return new Layout(size, shrink, colours, bands, deep, present && premultiplied, present ? band : -1);
        }
    }

    private final Layout layout;
    private final RowSink sink;
    private final int width;
    private final int[] argb;
    private final byte[] narrowed;

    /** Applied row by row: to gray and CMYK, and to 16 bits, whose shadows rounding first would ruin. */
    private final @Nullable ColourProfile profile;

    private final byte[] colourBytes;
    private final short[] colourShorts;
    private final byte[] rgb;

    /** Begins the sink's picture. */
    public SampleRows(Layout layout, byte @Nullable [] embeddedProfile, RowSink sink) {
        this.layout = layout;
        this.sink = sink;
        width = layout.size.width();
        ColourProfile needed = ColourProfile.needed(embeddedProfile, layout.colours);
        boolean later =
                layout.colours == 3 && (!layout.deep || (sink.keepsProfile() && needed != null && needed.canBeKept()));
        profile = later ? null : needed;
        argb = new int[width];
        narrowed = new byte[width * layout.bands];
        rgb = new byte[profile == null ? 0 : width * 3];
        colourBytes = new byte[profile == null || layout.deep ? 0 : width * layout.colours];
        colourShorts = new short[profile == null || !layout.deep ? 0 : width * layout.colours];
        sink.begin(new RowSink.Grid(layout.size, layout.shrink, hasAlpha(), later ? needed : null));
    }

    /** Takes a row of 8-bit samples, and may change them. */
    public void add(byte[] samples, int offset) {
        if (layout.bands == 3 && layout.colours == 3) {
            sink.addRgb(samples, offset);
            return;
        }
        for (int x = 0, at = offset; layout.premultiplied && x < width; x++, at += layout.bands) {
            for (int c = 0; c < layout.colours; c++) {
                samples[at + c] =
                        (byte) Levels.unmultiply(samples[at + c] & 255, samples[at + layout.alpha] & 255, 255);
            }
        }
        if (profile != null) {
            for (int i = 0; i < colourBytes.length; i++) {
                colourBytes[i] = samples[offset + colourIndex(i)];
            }
            profile.convert(colourBytes, width, rgb);
        }
        pack(samples, offset);
    }

    /** Takes a row of samples of the layout's depth, and may change them. */
    public void add(short[] samples, int offset) {
        if (!layout.deep) {
            for (int i = 0; i < narrowed.length; i++) {
                narrowed[i] = (byte) samples[offset + i];
            }
            add(narrowed, 0);
            return;
        }
        for (int x = 0, at = offset; layout.premultiplied && x < width; x++, at += layout.bands) {
            for (int c = 0; c < layout.colours; c++) {
                samples[at + c] = (short)
                        Levels.unmultiply(samples[at + c] & 0xffff, samples[at + layout.alpha] & 0xffff, 0xffff);
            }
        }
        if (profile != null) {
            for (int i = 0; i < colourShorts.length; i++) {
                colourShorts[i] = samples[offset + colourIndex(i)];
            }
            profile.convert(colourShorts, width, rgb);
        }
        for (int i = 0; i < narrowed.length; i++) {
            narrowed[i] = (byte) (((samples[offset + i] & 0xffff) + 128) / 257);
        }
        pack(narrowed, 0);
    }

    private boolean hasAlpha() {
        return layout.alpha >= 0;
    }

    /** Where the row's {@code i}th colour sample lies among all its samples. */
    private int colourIndex(int i) {
        return layout.bands > layout.colours ? i / layout.colours * layout.bands + i % layout.colours : i;
    }

    private void pack(byte[] samples, int offset) {
        int colours = layout.colours;
        int bands = layout.bands;
        int alpha = layout.alpha;
        for (int x = 0, at = offset; x < width; x++, at += bands) {
            int colour;
            if (profile != null) {
                colour = Interleaved.rgb(rgb, 3 * x);
            } else if (colours == 1) {
                colour = (samples[at] & 255) * 0x010101;
            } else if (colours == 3) {
                colour = Interleaved.rgb(samples, at);
            } else {
                colour = Press.rgb(samples, at);
            }
            argb[x] = (alpha >= 0 ? samples[at + alpha] : 255) << 24 | colour;
        }
        sink.add(argb, 0);
    }
}
