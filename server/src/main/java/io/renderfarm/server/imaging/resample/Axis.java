package io.renderfarm.server.imaging.resample;

/**
 * How a source's values make its pixels, along one side.
 *
 * @param pixels the length of that side
 * @param spacing the pixels that one sample stands for: more than 1 in a JPEG's subsampled chroma
 * @param blended whether, at a spacing of 2, a pixel also takes from the nearer of the neighbouring samples
 * @param frequencies how many of the lowest cosine coefficients stand for each block of 8 samples, or 0 if the values
 *     are the samples themselves
 */
record Axis(int pixels, int spacing, boolean blended, int frequencies) {
    static Axis ofPixels(int pixels) {
        return new Axis(pixels, 1, false, 0);
    }

    int samples() {
        return (pixels + spacing - 1) / spacing;
    }
}
