package io.renderfarm.server.imaging.format.jpeg.read;

import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.INVALID;
import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.length;
import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.mask;
import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.move;

import java.util.Arrays;

/**
 * A table for stepping over AC codes. For the next 12 bits it has one <i>leap</i>: a step with no mask, over all the
 * codes that end in them. Where there is no such code, its move is {@link HuffmanTable#INVALID}. A leap knows nothing of
 * where a block is full.
 */
final class Leaps {
    private static final int BITS = 12;

    private Leaps() {}

    static char[] of(int[] steps) {
        char[] leaps = new char[1 << BITS];
        Arrays.fill(leaps, (char) (INVALID << 6));
        extend(leaps, steps, 0, 0, 0);
        return leaps;
    }

    static int at(char[] leaps, long window) {
        return leaps[(int) (window >>> -BITS)];
    }

    /** Extends the leap that all entries with this prefix of {@code used} bits share by one more code. */
    private static void extend(char[] leaps, int[] steps, int prefix, int used, int moved) {
        int room = BITS - used;
        for (int rest = 0; rest < 1 << room; ) {
            int step = HuffmanTable.step(steps, (long) rest << -room);
            if (length(step) - Integer.bitCount(mask(step)) > room || move(step) == INVALID) {
                // Codes are in the order of their lengths, so no later one fits either.
                return;
            }
            int next = rest + (1 << Math.max(0, room - length(step)));
            int length = used + length(step);
            Arrays.fill(leaps, prefix + rest, prefix + next, (char) ((moved + move(step)) << 6 | length));
            // One more code moves by 16 at most, and a leap's move must stay below that of an invalid code.
            if (length(step) < room && moved + move(step) < INVALID - 16) {
                extend(leaps, steps, prefix + rest, length, moved + move(step));
            }
            rest = next;
        }
    }
}
