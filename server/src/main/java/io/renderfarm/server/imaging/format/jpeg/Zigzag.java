package io.renderfarm.server.imaging.format.jpeg;

/** The order in which JPEG codes a block's coefficients: by diagonals, from the lowest frequency to the highest. */
public final class Zigzag {
    private static final int[] PLACES = new int[64];

    static {
        int k = 0;
        for (int diagonal = 0; diagonal < 15; diagonal++) {
            for (int i = Math.max(0, diagonal - 7); i <= Math.min(7, diagonal); i++) {
                PLACES[k++] = diagonal % 2 == 0 ? 8 * (diagonal - i) + i : 8 * i + diagonal - i;
            }
        }
    }

    private Zigzag() {}

    /** The horizontal frequency of the {@code k}th coefficient. */
    public static int across(int k) {
        return PLACES[k] & 7;
    }

    public static int down(int k) {
        return PLACES[k] >> 3;
    }
}
