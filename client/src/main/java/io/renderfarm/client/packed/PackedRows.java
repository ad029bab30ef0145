package io.renderfarm.client.packed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A growing table whose rows all have the same numbers and texts. Rows are packed in blocks, each as its difference
 * from the row before, so a path costs only the letters in which it differs from its neighbour. Reading in order is
 * quickest. Any thread may use it.
 */
public final class PackedRows {
    private static final int BLOCK_ROWS = 16;

    /** Enough for a few readers, each of which goes through the rows in order. */
    private static final int CACHED_BLOCKS = 8;

    /** Nobody changes its arrays. */
    public record Row(long[] numbers, String... texts) {}

    private final Row blank;
    private final Blocks blocks;
    private final List<Row> unpacked = new ArrayList<>();
    private final Row[][] cache = new Row[CACHED_BLOCKS][];
    private final int[] cached = new int[CACHED_BLOCKS];

    public PackedRows(int numbers, int texts) {
        this(numbers, texts, new Blocks(Blocks.MOST_IN_HEAP));
    }

    PackedRows(int numbers, int texts, Blocks blocks) {
        this.blank = new Row(new long[numbers], new String[texts]);
        this.blocks = blocks;
        Arrays.fill(blank.texts(), "");
        Arrays.fill(cached, -1);
    }

    public synchronized int size() {
        return blocks.size() * BLOCK_ROWS + unpacked.size();
    }

    /** Adds a row, and returns its index. */
    public synchronized int add(long[] numbers, String... texts) {
        if (unpacked.size() == BLOCK_ROWS) {
            blocks.add(pack(unpacked));
            unpacked.clear();
        }
        unpacked.add(new Row(numbers, texts));
        return size() - 1;
    }

    public synchronized Row get(int index) {
        int block = Objects.checkIndex(index, size()) / BLOCK_ROWS;
        if (block == blocks.size()) {
            return unpacked.get(index % BLOCK_ROWS);
        }
        int place = block % CACHED_BLOCKS;
        if (cached[place] != block) {
            cache[place] = unpack(blocks.get(block));
            cached[place] = block;
        }
        return cache[place][index % BLOCK_ROWS];
    }

    private byte[] pack(List<Row> rows) {
        Bytes out = new Bytes(new byte[1 << 10]);
        Row last = blank;
        for (Row row : rows) {
            for (int i = 0; i < blank.numbers().length; i++) {
                out.write(row.numbers()[i] ^ last.numbers()[i]);
            }
            for (int i = 0; i < blank.texts().length; i++) {
                out.write(row.texts()[i], last.texts()[i]);
            }
            last = row;
        }
        return Arrays.copyOf(out.bytes, out.position);
    }

    private Row[] unpack(byte[] block) {
        Bytes in = new Bytes(block);
        Row[] rows = new Row[BLOCK_ROWS];
        Row last = blank;
        for (int row = 0; row < rows.length; row++) {
            long[] numbers = last.numbers().clone();
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] ^= in.readNumber();
            }
            String[] texts = last.texts().clone();
            for (int i = 0; i < texts.length; i++) {
                texts[i] = in.readText(texts[i]);
            }
            last = new Row(numbers, texts);
            rows[row] = last;
        }
        return rows;
    }

    /** Numbers take seven bits a byte. So do characters, which unlike UTF-8 keeps any string as it is. */
    private static final class Bytes {
        byte[] bytes;
        int position;

        Bytes(byte[] bytes) {
            this.bytes = bytes;
        }

        void write(long number) {
            if (bytes.length - position < 10) {
                bytes = Arrays.copyOf(bytes, bytes.length * 2);
            }
            long rest = number;
            for (; rest >>> 7 != 0; rest >>>= 7) {
                bytes[position++] = (byte) (rest | 0x80);
            }
            bytes[position++] = (byte) rest;
        }

        long readNumber() {
            long number = 0;
            for (int shift = 0; ; shift += 7) {
                byte next = bytes[position++];
                number |= (next & 0x7fL) << shift;
                if (next >= 0) {
                    return number;
                }
            }
        }

        /** Writes how much of its start it shares with the text before it, and then the rest. */
        void write(String text, String before) {
            int shared = 0;
            int most = Math.min(text.length(), before.length());
            while (shared < most && text.charAt(shared) == before.charAt(shared)) {
                shared++;
            }
            write(shared);
            write(text.length() - shared);
            for (int i = shared; i < text.length(); i++) {
                write(text.charAt(i));
            }
        }

        String readText(String before) {
            int shared = (int) readNumber();
            int rest = (int) readNumber();
            if (rest == 0) {
                return before.substring(0, shared);
            }
            char[] text = new char[shared + rest];
            before.getChars(0, shared, text, 0);
            for (int i = shared; i < text.length; i++) {
                text[i] = (char) readNumber();
            }
            return new String(text);
        }
    }
}
