package io.renderfarm.server.imaging.format.png;

import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Inflates a PNG's data and undoes its filters: all at once with libdeflate, or else a band of rows at a time. */
final class FilteredRows implements AutoCloseable {
    private static final int BAND_BYTES = 1 << 16;

    /** Clearing a whole picture's worth of new memory takes milliseconds, so each thread keeps its last. */
    private static final ThreadLocal<SoftReference<byte[]>> RECENT =
            ThreadLocal.withInitial(() -> new SoftReference<>(null));

    /** A band of rows, each after its filter's number, and then any data for libdeflate. */
    private final byte[] data;

    private final int length;
    private final int step;
    private final Iterator<ByteBuffer> chunks;
    private final Inflater inflater = new Inflater();
    private final int bandRows;
    private final boolean whole;

    private byte[] row;
    private byte[] above;
    private int rowsLeft;
    private int at;
    private int end;

    /** For rows of {@code length} bytes, with {@code step} bytes in a pixel. */
    FilteredRows(List<ByteBuffer> compressed, int length, int step, int height) {
        this.length = length;
        this.step = step;
        chunks = compressed.iterator();
        rowsLeft = height;
        whole = Libdeflate.takes((length + 1L) * height);
        bandRows = bandRows(length, height);
        long compressedBytes =
                compressed.stream().mapToLong(ByteBuffer::remaining).sum();
        data = buffer(Math.toIntExact(heapBytes(compressedBytes, length, height) - 2L * length));
        row = new byte[length];
        above = new byte[length];
    }

    static long heapBytes(long compressed, int length, int height) {
        return (bandRows(length, height) + 2L) * (length + 1)
                + (Libdeflate.takes((length + 1L) * height) ? compressed : 0);
    }

    private static int bandRows(int length, int height) {
        return Libdeflate.takes((length + 1L) * height) ? height : Math.min(height, BAND_BYTES / length + 1);
    }

    private static byte[] buffer(int length) {
        byte[] buffer = RECENT.get().get();
        if (buffer == null || buffer.length < length) {
            buffer = new byte[length];
            RECENT.set(new SoftReference<>(buffer));
        }
        return buffer;
    }

    /** Restores the next row, which must be left unchanged. */
    byte[] next() throws DataFormatException {
        if (at == end) {
            at = 0;
            end = Math.min(rowsLeft, bandRows) * (length + 1);
            inflate();
        }
        byte[] spare = above;
        above = row;
        row = spare;
        System.arraycopy(data, at + 1, row, 0, length);
        RowFilter.of(data[at]).undo(row, above, step);
        at += length + 1;
        if (--rowsLeft == 0 && !whole && (inflate(new byte[1], 1) > 0 || !inflater.finished())) {
            throw new DataFormatException("its data does not end with its last row");
        }
        return row;
    }

    @Override
    public void close() {
        inflater.end();
    }

    private void inflate() throws DataFormatException {
        if (whole) {
            ByteBuffer joined = ByteBuffer.wrap(data).position(end);
            chunks.forEachRemaining(joined::put);
            Libdeflate.inflate(data, end, joined.position());
        } else if (inflate(data, end) < end) {
            throw new DataFormatException("its data ends early");
        }
    }

    private int inflate(byte[] to, int wanted) throws DataFormatException {
        int got = inflater.inflate(to, 0, wanted);
        while (got < wanted && !inflater.finished() && inflater.needsInput() && chunks.hasNext()) {
            inflater.setInput(chunks.next());
            got += inflater.inflate(to, got, wanted - got);
        }
        return got;
    }
}
