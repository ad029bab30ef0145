package io.renderfarm.server.imaging.format.jpeg.write;

import io.renderfarm.server.imaging.format.jpeg.Zigzag;

/** The example tables of ITU-T T.81, annex K, scaled by quality as libjpeg does, so that a quality means the same. */
enum Quantisation {
    LUMA(new int[][] {
        {16, 11, 10, 16, 24, 40, 51, 61},
        {12, 12, 14, 19, 26, 58, 60, 55},
        {14, 13, 16, 24, 40, 57, 69, 56},
        {14, 17, 22, 29, 51, 87, 80, 62},
        {18, 22, 37, 56, 68, 109, 103, 77},
        {24, 35, 55, 64, 81, 104, 113, 92},
        {49, 64, 78, 87, 103, 121, 120, 101},
        {72, 92, 95, 98, 112, 100, 103, 99}
    }),
    CHROMA(new int[][] {{17, 18, 24, 47}, {18, 21, 26, 66}, {24, 26, 56}, {47, 66}});

    /** What a table's rows are filled up with. */
    private static final int REST = 99;

    @SuppressWarnings("ImmutableEnumChecker") // It is private, and never changed.
    private final int[][] table;

    Quantisation(int[][] table) {
        this.table = table;
    }

    /** The steps for a quality of 1 to 100, in zigzag order. */
    int[] steps(int quality) {
        int percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
        int[] steps = new int[64];
        for (int k = 0; k < steps.length; k++) {
            int x = Zigzag.across(k);
            int y = Zigzag.down(k);
            int step = y < table.length && x < table[y].length ? table[y][x] : REST;
            steps[k] = Math.max(1, Math.min(255, (step * percent + 50) / 100));
        }
        return steps;
    }
}
