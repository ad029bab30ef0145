package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.Code;
import java.util.Arrays;
import java.util.List;

/**
 * Makes the tables for stepping over a block's codes. For the next 12 bits, a table has one <i>leap</i> over the codes
 * that end in them, and over their values. Its upper half is its length, and the lower is its <i>move</i>: either how
 * many coefficients it passes, or one of the constants here.
 */
final class Leaps {
    static final int BITS = 12;
    static final int TABLE_LENGTH = 1 << BITS;
    static final int LENGTH_AT = 16;

    /** The offset of the table for a DC code with the AC codes after it. */
    static final int FROM_DC = 0;

    static final int MANY_AC = TABLE_LENGTH;

    /** For the last coefficients, where a leap over many codes could run on into the next block. */
    static final int ONE_AC = 2 * TABLE_LENGTH;

    /** For the last 12 of a long code's 16 bits. The long codes lie so close together that those tell them apart. */
    static final int REST_OF_DC = 3 * TABLE_LENGTH;

    static final int REST_OF_AC = 4 * TABLE_LENGTH;
    static final int PAIR_LENGTH = 5 * TABLE_LENGTH;

    /** A leap takes no further code once it has passed this many coefficients. */
    static final int REACH = 12;

    /** These moves lie so far apart that each can still be told after a coefficient's index is added. */
    static final int END_OF_BLOCK = 80;

    static final int LONG_AC = END_OF_BLOCK + 64;
    private static final int INVALID = LONG_AC + 64;
    static final int LONG_DC = INVALID + 64;

    /** More than any index plus any move. */
    static final int LANDINGS = LONG_DC + 1;

    private static final int FIRST_PART = HuffmanTable.LONGEST_CODE - BITS;

    private final int[] leaps;
    private final List<Code> acCodes;

    private Leaps(int[] leaps, List<Code> acCodes) {
        this.leaps = leaps;
        this.acCodes = acCodes;
    }

    /** Puts a pair's five tables into an array. */
    static void fill(int[] leaps, int offset, HuffmanPair pair) {
        Arrays.fill(leaps, offset, offset + PAIR_LENGTH, leap(INVALID, 1));
        List<Code> dcCodes = pair.dc().codes();
        Leaps maker = new Leaps(leaps, pair.ac().codes());
        maker.extend(offset + FROM_DC, dcCodes, 0, 0, REACH);
        maker.extend(offset + MANY_AC, maker.acCodes, 0, 0, REACH);
        maker.extend(offset + ONE_AC, maker.acCodes, 0, 0, 0);
        for (Code code : dcCodes) {
            maker.addIfLong(code, LONG_DC, offset + FROM_DC, offset + REST_OF_DC);
        }
        for (Code code : maker.acCodes) {
            maker.addIfLong(code, LONG_AC, offset + MANY_AC, offset + REST_OF_AC);
            maker.addIfLong(code, LONG_AC, offset + ONE_AC, offset + REST_OF_AC);
        }
    }

    /** Extends by one more code the leap that the entries from {@code first} on share, as their first bits are the same. */
    private void extend(int first, List<Code> codes, int used, int moved, int reach) {
        int room = BITS - used;
        for (int i = 0; i < codes.size() && codes.get(i).length() <= room; i++) {
            Code code = codes.get(i);
            int from = first + (code.first() >> (HuffmanTable.LONGEST_CODE - room));
            int to = from + (1 << (room - code.length()));
            int length = used + HuffmanTable.length(code.step());
            int move = moveAfter(moved, code);
            Arrays.fill(leaps, from, to, leap(move, length));
            if (move < reach && length < BITS) {
                int each = 1 << (BITS - length);
                extend(from, acCodes, length, move, reach);
                // What follows is the same whatever the code's value is.
                for (int done = each; done < to - from; done *= 2) {
                    System.arraycopy(leaps, from, leaps, from + done, done);
                }
            }
        }
    }

    private void addIfLong(Code code, int move, int table, int restTable) {
        if (code.length() > BITS) {
            leaps[table + (code.first() >> FIRST_PART)] = leap(move, FIRST_PART);
            int from = restTable + code.first() % TABLE_LENGTH;
            int rest = leap(moveAfter(0, code), HuffmanTable.length(code.step()) - FIRST_PART);
            Arrays.fill(leaps, from, from + code.end() - code.first(), rest);
        }
    }

    private static int moveAfter(int moved, Code code) {
        int move = HuffmanTable.move(code.step());
        return switch (move) {
            case HuffmanTable.END_OF_BLOCK -> END_OF_BLOCK;
            case HuffmanTable.INVALID -> INVALID;
            default -> moved + move;
        };
    }

    private static int leap(int move, int length) {
        return length << LENGTH_AT | move;
    }
}
