package io.renderfarm.server.imaging.resample;

/** How much of a JPEG's detail an output is made from. */
public enum Detail {
    /** For luma that is quantised straight away, which loses far more than is left out here. */
    LOSSY_LUMA(1, 0.35),

    /** The same for chroma. */
    LOSSY_CHROMA(1, 0.2),

    /** For any other output. */
    FINE(1.3, 0.4);

    private static final int BLOCK = 8;

    /** In a small picture, keeping fewer coefficients than this saves little, and lets fine patterns leave bands. */
    private static final int FEWEST_KEPT = 250_000;

    private static final int SMALL_PIXELS = 4_000_000;

    /** Lanczos lets through some detail that is finer than the output can hold. */
    private final double margin;

    /** A block is so short that each of its frequencies holds some of the detail of the one below. */
    private final double spill;

    Detail(double margin, double spill) {
        this.margin = margin;
        this.spill = spill;
    }

    /** How many of a block's lowest frequencies are needed along a side, for outputs this many samples apart. */
    int frequencies(double step, long sourcePixels) {
        double needed = BLOCK / step * margin + spill;
        double cheap = sourcePixels < SMALL_PIXELS ? BLOCK * Math.sqrt((double) FEWEST_KEPT / sourcePixels) : 0;
        return (int) Math.min(BLOCK, Math.ceil(Math.max(needed, cheap)));
    }
}
