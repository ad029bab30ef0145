package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.format.jpeg.CodedBytes;
import io.renderfarm.server.imaging.format.jpeg.JpegMarkers;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A stretch of a baseline scan's coded data, with its byte stuffing and its restart markers removed. Positions count
 * bits from the stretch's start, and change when it {@linkplain #advance advances}.
 */
final class UnstuffedScan {
    /** How many codes may be read beyond the stretch's end. They mean nothing. */
    static final int SPARE_CODES = 512;

    /** With the spare codes, the words are then just under a power of two. */
    private static final int BUFFER_BYTES = (1 << 16) - Integer.BYTES * (SPARE_CODES + 4);

    private static final int NO_MARKER = -1;

    /** Word {@code i} has the 64 bits from position {@code 32 * i} on, so that every code lies within one word. */
    final long[] words;

    private final ByteBuffer file;
    private final byte[] bytes;
    private final int restarts;
    private int length;
    private int restartsSeen;
    private int lastMarker = NO_MARKER;

    /** Where the restart intervals end, in bytes. Those from {@link #interval} up to {@link #intervals} are not yet read. */
    private int[] ends = new int[16];

    private int interval;
    private int intervals;

    /** Reads from the buffer's position a scan that should have this many restart markers. */
    UnstuffedScan(ByteBuffer file, int restarts) {
        this.file = file;
        this.restarts = restarts;
        bytes = new byte[Math.min(BUFFER_BYTES, 2 * file.remaining() + 8) + Long.BYTES];
        words = new long[Masks.length(bytes.length / Integer.BYTES + SPARE_CODES + 2)];
    }

    /** The bits from a position on, from the highest down. At least 33 are valid. The position's upper 12 bits are ignored. */
    static long window(long[] words, int position) {
        return words[position >>> 5 & (words.length - 1)] << (position & 31);
    }

    /** The position after the stretch's last bit. */
    int end() {
        return 8 * length;
    }

    /** Whether the stretch holds a restart marker after the interval that lies so many after the current one. */
    boolean hasRestartAfter(int later) {
        return interval + later < intervals;
    }

    /** Where the interval ends that lies so many after the current one, or else the stretch. */
    int intervalEnd(int later) {
        return hasRestartAfter(later) ? 8 * ends[interval + later] : end();
    }

    /** Checks that the current interval ends where it has been read to, and returns where the next begins. */
    int restart(int position) throws Declined {
        Declined.unless(hasRestartAfter(0) && intervalEnd(0) - position < 8, "a restart marker is missing");
        return 8 * ends[interval++];
    }

    /** Checks that the end marker follows this position, perhaps after the zeros with which some programs pad a scan. */
    void finish(int position, boolean mayBePadded) throws Declined {
        int at = (position + 7) & -8;
        while (at < end() || lastMarker == NO_MARKER) {
            for (; at < end(); at += 8) {
                Declined.unless(mayBePadded && bytes[at >>> 3] == 0, "data is left over");
            }
            at = advance(at);
        }
        Declined.unless(lastMarker == JpegMarkers.EOI, "more follows its scan");
    }

    /**
     * Makes sure that half a buffer follows a position, or else the rest of the scan. What lies before it may be
     * dropped, so this returns its new value.
     */
    int advance(int position) throws Declined {
        int read = position >>> 3;
        int capacity = bytes.length - Long.BYTES;
        if (lastMarker != NO_MARKER || length - read >= capacity / 2) {
            return position;
        }
        drop(read);
        while (lastMarker == NO_MARKER && length < capacity - capacity / 8) {
            fetch(Math.min(capacity - length, file.remaining()));
        }
        makeWords(bytes, words, (length + Integer.BYTES - 1) / Integer.BYTES);
        return position & 7;
    }

    private void drop(int count) {
        length -= count;
        System.arraycopy(bytes, count, bytes, 0, length);
        intervals -= interval;
        for (int i = 0; i < intervals; i++) {
            ends[i] = ends[interval + i] - count;
        }
        interval = 0;
    }

    /** Takes about so many of the file's bytes. */
    private void fetch(int count) throws Declined {
        int end = length + count;
        int offset = file.position() - length;
        file.get(file.position(), bytes, length, count);
        int from = unstuff(length, end);
        file.position(offset + from);
        // What unstuffing stops at is a marker, or the first half of a pair that the next fetch will hold.
        while (from + 1 < end && passMarker()) {
            from = file.position() - offset;
            if (from < end) {
                from = unstuff(from, end);
                file.position(offset + from);
            }
        }
        if (lastMarker == NO_MARKER && (!file.hasRemaining() || (count < 2 && from < end))) {
            lastMarker = CodedBits.marker(file);
        }
    }

    /** Reads the marker at the file's position, and says whether the scan goes on. */
    private boolean passMarker() throws Declined {
        int marker = CodedBits.marker(file);
        if (restartsSeen == restarts || marker != JpegMarkers.RST + restartsSeen++ % 8) {
            lastMarker = marker;
            return false;
        }
        Declined.unless(intervals == 0 || ends[intervals - 1] < length, "a restart interval is empty");
        ends = intervals < ends.length ? ends : Arrays.copyOf(ends, 2 * intervals);
        ends[intervals++] = length;
        return true;
    }

    /** Appends bytes without the zero after each 0xff, up to an 0xff that has none, and returns where it stopped. */
    private int unstuff(int start, int end) {
        int from = start;
        int to = length;
        while (true) {
            int full = CodedBytes.nextFull(bytes, from, end);
            boolean stuffed = full + 1 < end && bytes[full + 1] == 0;
            int count = full - from + (stuffed ? 1 : 0);
            System.arraycopy(bytes, from, bytes, to, count);
            to += count;
            if (!stuffed) {
                length = to;
                return full;
            }
            from = full + 2;
        }
    }

    private static void makeWords(byte[] bytes, long[] words, int count) {
        for (int i = 0; i < count; i++) {
            words[i] = (long) CodedBytes.LONGS.get(bytes, Integer.BYTES * i);
        }
    }
}
