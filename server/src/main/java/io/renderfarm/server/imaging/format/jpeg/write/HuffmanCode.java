package io.renderfarm.server.imaging.format.jpeg.write;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** The best code for symbols of known counts, within JPEG's rules: at most 16 bits, and no code of ones only. */
final class HuffmanCode {
    private static final int LONGEST = 16;

    /** Counted once, so that it takes the code of ones only. */
    private static final int RESERVED = 256;

    /** The commonest first. */
    private final int[] symbols;

    /** How many codes have each length. */
    private final int[] lengths;

    /** Takes the counts of the 256 symbols from {@code offset} on, of which at least one must be above 0. */
    HuffmanCode(long[] counts, int offset) {
        long[] sorted = new long[RESERVED + 1];
        int used = 1;
        for (int symbol = 0; symbol < RESERVED; symbol++) {
            if (counts[offset + symbol] > 0) {
                sorted[used++] = counts[offset + symbol] << 8 | symbol;
            }
        }
        Arrays.sort(sorted, 0, used);
        symbols = new int[used - 1];
        for (int i = 0; i < symbols.length; i++) {
            symbols[i] = (int) sorted[used - 1 - i] & 255;
        }
        lengths = depths(sorted, used);
        shorten();
    }

    /** Puts each symbol's code, shifted left by 5, and its length into the table from {@code offset} on. */
    void fill(int[] table, int offset) {
        for (int length = 1, code = 0, index = 0; length <= LONGEST; length++, code <<= 1) {
            for (int i = 0; i < lengths[length]; i++) {
                table[offset + symbols[index++]] = code++ << 5 | length;
            }
        }
    }

    /** Writes it as a DHT segment holds it. */
    void describe(ByteArrayOutputStream out) {
        for (int length = 1; length <= LONGEST; length++) {
            out.write(lengths[length]);
        }
        for (int symbol : symbols) {
            out.write(symbol);
        }
    }

    /** Counts the leaves at each depth of Huffman's tree. As they are sorted, so are the nodes that join them. */
    private static int[] depths(long[] sorted, int leaves) {
        long[] weights = new long[2 * leaves - 1];
        int[] parents = new int[weights.length];
        for (int i = 0; i < leaves; i++) {
            weights[i] = sorted[i] >> 8;
        }
        for (int node = leaves, leaf = 0, joined = leaves; node < weights.length; node++) {
            for (int child = 0; child < 2; child++) {
                int lightest =
                        leaf < leaves && (joined == node || weights[leaf] <= weights[joined]) ? leaf++ : joined++;
                weights[node] += weights[lightest];
                parents[lightest] = node;
            }
        }
        int[] depths = new int[weights.length];
        int[] counts = new int[Math.max(LONGEST, leaves) + 1];
        for (int node = weights.length - 2; node >= 0; node--) {
            depths[node] = depths[parents[node]] + 1;
            counts[depths[node]] += node < leaves ? 1 : 0;
        }
        return counts;
    }

    /** Moves leaves up until none is too deep, as in ITU-T T.81, figure K.3, and then drops the reserved one. */
    private void shorten() {
        for (int length = lengths.length - 1; length > LONGEST; length--) {
            while (lengths[length] > 0) {
                int shorter = length - 2;
                while (lengths[shorter] == 0) {
                    shorter--;
                }
                lengths[length] -= 2;
                lengths[length - 1]++;
                lengths[shorter + 1] += 2;
                lengths[shorter]--;
            }
        }
        int longest = LONGEST;
        while (lengths[longest] == 0) {
            longest--;
        }
        lengths[longest]--;
    }
}
