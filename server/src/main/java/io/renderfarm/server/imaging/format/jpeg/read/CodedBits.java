package io.renderfarm.server.imaging.format.jpeg.read;

import static io.renderfarm.server.imaging.format.jpeg.CodedBytes.LONGS;

import io.renderfarm.server.imaging.format.jpeg.CodedBytes;
import io.renderfarm.server.imaging.format.jpeg.JpegMarkers;
import java.nio.ByteBuffer;

/**
 * The coded data between two markers, a buffer at a time and with its byte stuffing removed. Scans read it with no
 * checks: {@link #ensureUnit} leaves room for the longest unit, and {@link #finish} finds out if they read too far.
 */
final class CodedBits {

    static final int BUFFER_BYTES = 1 << 16;

    /** A unit has up to 10 blocks of 64 codes, each up to 31 bits with its value. */
    static final int LONGEST_UNIT = 10 * 64 * 4 + 16;

    /** What is fetched at once, at first. A restart interval may be short, and what lies past its end is wasted. */
    private static final int FIRST_FETCH = 256;

    final byte[] bytes;

    /** In bits. */
    int position;

    private final ByteBuffer file;
    private int length;
    private int fetch = FIRST_FETCH;
    private boolean atMarker;

    /** Reads from the buffer's position, and moves that. */
    CodedBits(ByteBuffer file) {
        this.file = file;
        bytes = new byte[Math.min(BUFFER_BYTES, file.remaining()) + 2 * LONGEST_UNIT];
    }

    /** The bits from {@code position} on, from the highest down. At least 57 are valid. */
    static long window(byte[] bytes, int position) {
        return (long) LONGS.get(bytes, position >>> 3) << (position & 7);
    }

    /** Reads up to 16 bits. */
    int take(int count) {
        int bits = (int) (window(bytes, position) >>> 32 >>> (32 - count));
        position += count;
        return bits;
    }

    /** Makes ready to read one minimum coded unit. */
    void ensureUnit() throws Declined {
        if ((position >>> 3) + (atMarker ? 0 : LONGEST_UNIT) >= length) {
            refill();
        }
    }

    /** Checks that the data ends where it has been read to, and returns the marker that follows it. */
    int finish() throws Declined {
        refill();
        Declined.unless(atMarker && 8 * length - position < 8, "data is left over");
        position = 0;
        length = 0;
        atMarker = false;
        fetch = FIRST_FETCH;
        return marker(file);
    }

    /** Reads the marker at the buffer's position, after any fill bytes. The file's end stands for the end marker. */
    static int marker(ByteBuffer file) throws Declined {
        Declined.unless(!file.hasRemaining() || file.get() == -1, "bytes stand between segments");
        while (file.hasRemaining()) {
            int marker = file.get() & 255;
            if (marker != 255) {
                return marker;
            }
        }
        return JpegMarkers.EOI;
    }

    private void refill() throws Declined {
        Declined.unless(position <= 8 * length, "the data ends early");
        if (atMarker) {
            return;
        }
        int read = position >>> 3;
        length -= read;
        position &= 7;
        System.arraycopy(bytes, read, bytes, 0, length);
        while (!atMarker && length <= LONGEST_UNIT) {
            int count = Math.min(Math.min(fetch, file.remaining()), bytes.length - LONGEST_UNIT - length);
            fetch = Math.min(BUFFER_BYTES, 2 * fetch);
            file.get(file.position(), bytes, length, count);
            int taken = unstuff(length + count);
            file.position(file.position() + taken);
            // A lone 0xff at the file's end begins no pair.
            atMarker |= taken == 0 || !file.hasRemaining();
        }
    }

    /** Drops the zero after each 0xff from {@code length} on, stops at a marker, and returns how many bytes it took. */
    private int unstuff(int end) {
        byte[] data = bytes;
        int from = length;
        int to = length;
        int start = from;
        while (true) {
            int next = CodedBytes.nextFull(data, from, end);
            System.arraycopy(data, from, data, to, Math.min(next + 1, end) - from);
            to += next - from;
            from = next;
            if (from + 1 >= end) {
                break;
            } else if (data[from + 1] != 0) {
                atMarker = true;
                break;
            }
            from += 2;
            to++;
        }
        length = to;
        return from - start;
    }
}
