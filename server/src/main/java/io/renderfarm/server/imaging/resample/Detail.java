package io.renderfarm.server.imaging.resample;

/** How much of a JPEG's detail an output is made from. */
public enum Detail {
    /** For luma that is quantised straight away, which loses far more than is left out here. */
    LOSSY_LUMA(1, 0.35),

    /** The same for chroma. */
    LOSSY_CHROMA(1, 0.2),

    /** For any other lossy output. */
    FINE(1.3, 0.4),
    /** For a lossless output, in which even a faint band would show. */
    FULL(0, 8);

    private static final int BLOCK = 8;

    /** In a small picture, keeping fewer coefficients than this saves little, and lets fine patterns leave bands. */
    private static final int FEWEST_KEPT = 250_000;

    private static final int SMALL_PIXELS = 4_000_000;

    /**
     * What is left out of a fine pattern repeats with every block. Outputs that are closer than this many samples would
     * show that as bands.
     */
    private static final double STEP_THAT_HIDES_BLOCKS = 9;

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
        boolean small = sourcePixels <= SMALL_PIXELS;
        if (small && step < STEP_THAT_HIDES_BLOCKS) {
            return BLOCK;
        }
        double needed = BLOCK / step * margin + spill;
        double cheap = small ? BLOCK * Math.sqrt((double) FEWEST_KEPT / sourcePixels) : 0;
        return (int) Math.min(BLOCK, Math.ceil(Math.max(needed, cheap)));
    }
}
