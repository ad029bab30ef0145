package io.renderfarm.server.imaging.jpeg;

import static io.renderfarm.server.imaging.jpeg.HuffmanTable.INVALID;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.length;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.mask;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.move;

import java.util.Arrays;

/**
 * A table for stepping over AC codes. For the next 12 bits it has one <i>leap</i> over all the codes that end in them:
 * their length with their values, plus their move shifted left by {@link #INDEX_SHIFT}. Where there is no such code, the
 * move is {@link HuffmanTable#INVALID}. A leap knows nothing of where a block is full.
 */
final class Leaps {
    /** Any position in {@link CodedBits} fits below this bit. */
    static final int INDEX_SHIFT = 22;

    private static final int BITS = 12;

    private Leaps() {}

    static int[] of(int[] steps) {
        int[] leaps = new int[1 << BITS];
        Arrays.fill(leaps, INVALID << INDEX_SHIFT);
        extend(leaps, steps, 0, 0, 0);
        return leaps;
    }

    static int at(int[] leaps, long window) {
        return leaps[(int) (window >>> -BITS)];
    }

    /** Extends the leap that all entries with this prefix of {@code used} bits share by one more code. */
    private static void extend(int[] leaps, int[] steps, int prefix, int used, int moved) {
        int room = BITS - used;
        for (int rest = 0; rest < 1 << room; ) {
            int step = HuffmanTable.step(steps, (long) rest << -room);
            if (length(step) - Integer.bitCount(mask(step)) > room || move(step) == INVALID) {
                // Codes are in the order of their lengths, so no later one fits either.
                return;
            }
            int next = rest + (1 << Math.max(0, room - length(step)));
            int length = used + length(step);
            Arrays.fill(leaps, prefix + rest, prefix + next, (moved + move(step)) << INDEX_SHIFT | length);
            // One more code moves by 16 at most, and a leap's move must stay below that of an invalid code.
            if (length(step) < room && moved + move(step) < INVALID - 16) {
                extend(leaps, steps, prefix + rest, length, moved + move(step));
            }
            rest = next;
        }
    }
}
