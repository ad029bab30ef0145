package io.renderfarm.server.imaging.bytes;

import java.nio.ByteBuffer;

/** Finds the runs of zero bytes that a lost sector or an unfinished download leaves in a file. */
public final class Zeros {
    /** Coded detail never gives this many in a row, though a flat area can. */
    static final int STRETCH = 32;

    /** Half a sector. */
    private static final int WIDEST_STEP = 256;

    private static final int FEWEST_LOOKS = 2048;

    private Zeros() {}

    /**
     * Whether a stretch lies between two offsets. It runs for every photo, so it looks only at every 32nd to 256th byte,
     * by the data's length, and may miss a stretch that is shorter than that step.
     */
    public static boolean within(ByteBuffer data, int from, int to) {
        int step = Math.max(STRETCH, Math.min(WIDEST_STEP, (to - from) / FEWEST_LOOKS));
        for (int at = to - 1; at >= from; at -= step) {
            if (data.get(at) == 0 && before(data, at, from) + after(data, at, to) >= STRETCH) {
                return true;
            }
        }
        return false;
    }

    /** How many zeros end just before {@code at}, going back no further than {@code from}. */
    public static int before(ByteBuffer data, int at, int from) {
        int start = at;
        while (start > from && data.get(start - 1) == 0) {
            start--;
        }
        return at - start;
    }

    /** How many zeros start at {@code at}, going no further than {@code to}. */
    public static int after(ByteBuffer data, int at, int to) {
        int end = at;
        while (end < to && data.get(end) == 0) {
            end++;
        }
        return end - at;
    }
}
