package io.renderfarm.server.imaging.format.jpeg.write;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/** The symbols of one scan, held until all are counted so that they can be written with the best codes. */
final class ScanSymbols {
    /** The tables: DC and AC of luma, then of chroma. A symbol is kept with its table's number in bits 8 and 9. */
    private static final int TABLES = 4;

    /** Beyond the tables: no symbol, only a number of bits. */
    private static final int RAW = TABLES << 8;

    static final int AC = 1 << 8;
    static final int CHROMA = 2 * AC;
    static final int SIXTEEN_ZEROS = 0xf0;
    private static final int LARGEST_CHUNK = 1 << 15;

    private final long[] counts = new long[RAW + 16];
    private final List<Filled> full = new ArrayList<>();

    /** Each has a symbol in its upper half and the value's bits in its lower half. */
    private int[] chunk = new int[512];

    private int size;

    private record Filled(int[] symbols, int count) {}

    /** Adds a block, whose DC coefficient is coded as its difference from the one before. */
    void addBlock(ForwardDct batch, int block, int dcDifference, boolean chroma) {
        makeRoom();
        int table = chroma ? CHROMA : 0;
        int[][] coefficients = batch.coefficients;
        int at = put(size, table, dcDifference);
        int previous = 0;
        for (long left = batch.nonzero(block) & ~1L; left != 0; left &= left - 1) {
            int k = Long.numberOfTrailingZeros(left);
            int run = k - previous - 1;
            for (; run > 15; run -= 16) {
                at = put(at, table + AC + SIXTEEN_ZEROS, 0);
            }
            at = put(at, table + AC + (run << 4), coefficients[k][block]);
            previous = k;
        }
        size = previous < 63 ? put(at, table + AC, 0) : at;
    }

    /** Adds a symbol, whose lowest four bits are to be the value's size, and then the value. */
    void add(int symbolWithoutSize, int value) {
        makeRoom();
        size = put(size, symbolWithoutSize, value);
    }

    /** Adds at most 15 bits as they are. */
    void addBits(int bits, int count) {
        if (count > 0) {
            makeRoom();
            counts[RAW + count]++;
            chunk[size++] = (RAW + count) << 16 | (bits & ((1 << count) - 1));
        }
    }

    /** For one block. */
    private void makeRoom() {
        if (size + 64 > chunk.length) {
            full.add(new Filled(chunk, size));
            chunk = new int[Math.min(LARGEST_CHUNK, 2 * chunk.length)];
            size = 0;
        }
    }

    private boolean uses(int table) {
        for (int symbol = table << 8; symbol < (table + 1) << 8; symbol++) {
            if (counts[symbol] > 0) {
                return true;
            }
        }
        return false;
    }

    /** A negative value is coded as its magnitude's complement. */
    private int put(int at, int symbolWithoutSize, int value) {
        int sign = value >> 31;
        int bits = value + sign;
        int length = 32 - Integer.numberOfLeadingZeros(bits ^ sign);
        int symbol = symbolWithoutSize + length;
        counts[symbol]++;
        chunk[at] = symbol << 16 | (bits & ((1 << length) - 1));
        return at + 1;
    }

    /** Describes the codes that are in use as a DHT segment does, and returns the coded data. */
    byte[] encode(ByteArrayOutputStream description) {
        int[] codes = new int[counts.length];
        for (int table = 0; table < TABLES; table++) {
            if (!uses(table)) {
                continue;
            }
            HuffmanCode code = new HuffmanCode(counts, table << 8);
            description.write(table % 2 << 4 | table / 2);
            code.describe(description);
            code.fill(codes, table << 8);
        }
        long bits = 0;
        for (int symbol = 0; symbol < codes.length; symbol++) {
            bits += counts[symbol] * ((codes[symbol] & 31) + (symbol & 15));
        }
        BitPacker packer = new BitPacker(bits);
        for (Filled each : full) {
            packer.write(each.symbols, each.count, codes);
        }
        packer.write(chunk, size, codes);
        return packer.stuffed();
    }
}
