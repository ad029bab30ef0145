package io.renderfarm.server.imaging.format.gif;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** GIF's compression, for pixels that may each be written in two ways. It serves one thread. */
final class Lzw {
    private static final int CODES = 4096;
    private static final int HASH_BITS = 14;
    private static final int BLOCK = 255;

    /** An open hash table. Each entry has a string's code and the index after it, above 12 bits of their own code. */
    private final int[] strings = new int[1 << HASH_BITS];

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final byte[] block = new byte[BLOCK];
    private int filled;
    private int pending;
    private int pendingBits;

    /**
     * The code size, and then the data in blocks.
     *
     * @param others for each pixel, an index that is written instead where that makes a known string longer
     */
    byte[] pack(byte[] indexes, byte[] others, int codeSize) {
        int clear = 1 << codeSize;
        int next = clear + 2;
        int width = codeSize + 1;
        out.reset();
        out.write(codeSize);
        Arrays.fill(strings, 0);
        put(clear, width);
        int string = indexes[0] & 255;
        for (int i = 1; i < indexes.length; i++) {
            int key = string << 8 | (indexes[i] & 255);
            int place = placeOf(key);
            int known = strings[place];
            if (known == 0 && others[i] != indexes[i]) {
                known = strings[placeOf(string << 8 | (others[i] & 255))];
            }
            if (known != 0) {
                string = known & (CODES - 1);
                continue;
            }
            put(string, width);
            string = indexes[i] & 255;
            if (next < CODES - 1) {
                width += next == 1 << width ? 1 : 0;
                strings[place] = key << 12 | next++;
            } else {
                put(clear, width);
                Arrays.fill(strings, 0);
                next = clear + 2;
                width = codeSize + 1;
            }
        }
        put(string, width);
        put(clear + 1, width + (next == 1 << width ? 1 : 0));
        put(0, -pendingBits & 7);
        endBlock();
        out.write(0);
        return out.toByteArray();
    }

    /** Where a key is, or would go. */
    private int placeOf(int key) {
        int place = (key * 0x9e3779b1) >>> (32 - HASH_BITS);
        while (strings[place] != 0 && strings[place] >>> 12 != key) {
            place = (place + 1) & (strings.length - 1);
        }
        return place;
    }

    private void put(int code, int width) {
        pending |= code << pendingBits;
        for (pendingBits += width; pendingBits >= 8; pendingBits -= 8, pending >>>= 8) {
            block[filled++] = (byte) pending;
            if (filled == BLOCK) {
                endBlock();
            }
        }
    }

    private void endBlock() {
        if (filled > 0) {
            out.write(filled);
            out.write(block, 0, filled);
            filled = 0;
        }
    }
}
