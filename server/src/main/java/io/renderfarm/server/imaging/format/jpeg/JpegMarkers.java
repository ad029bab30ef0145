package io.renderfarm.server.imaging.format.jpeg;

import static io.renderfarm.server.imaging.bytes.Bytes.u16;
import static io.renderfarm.server.imaging.bytes.Bytes.u8;

import io.renderfarm.server.imaging.bytes.Bytes;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Finds, reads and makes a JPEG's markers and the segments that they start. */
public final class JpegMarkers {
    public static final int SOF_BASELINE = 0xc0;
    public static final int SOF_EXTENDED = 0xc1;
    public static final int SOF_PROGRESSIVE = 0xc2;
    public static final int DHT = 0xc4;
    static final int DAC = 0xcc;
    public static final int RST = 0xd0;
    public static final int SOI = 0xd8;
    public static final int EOI = 0xd9;
    public static final int SOS = 0xda;
    public static final int DQT = 0xdb;
    public static final int DRI = 0xdd;
    public static final int APP0 = 0xe0;
    public static final int COM = 0xfe;

    private static final long LOW_BITS = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private JpegMarkers() {}

    /** The offset of the next marker of any kind, or the data's length if none follows. */
    static int next(ByteBuffer data, int from) {
        int last = data.limit() - 1;
        for (int at = from; at < last; at++) {
            while (at < last - Long.BYTES && !hasFf(data.getLong(at))) {
                at += Long.BYTES;
            }
            for (int end = Math.min(last, at + Long.BYTES) - 1; at < end && data.get(at) != -1; ) {
                at++;
            }
            if (data.get(at) == -1 && data.get(at + 1) != 0 && data.get(at + 1) != -1) {
                return at;
            }
        }
        return data.limit();
    }

    /** Where a scan's coded data ends: at the next marker that is not a restart. */
    static int afterScan(ByteBuffer data, int from) {
        int at = next(data, from);
        while (at < data.limit() && (u8(data, at + 1) & 0xf8) == RST) {
            at = next(data, at + 2);
        }
        return at;
    }

    /** The next marker that starts a segment or ends the picture. */
    static int nextSegment(ByteBuffer data, int from) {
        int at = afterScan(data, from);
        while (at < data.limit() && (u8(data, at + 1) == SOI || u8(data, at + 1) == 1)) {
            at = afterScan(data, at + 2);
        }
        return at;
    }

    static int afterSegment(ByteBuffer data, int markerAt) {
        return markerAt + 2 + u16(data, markerAt + 2);
    }

    static boolean isTable(int marker) {
        return marker == DHT || marker == DAC || marker == DQT || marker == DRI;
    }

    static boolean isFrame(int marker) {
        return (marker & 0xf0) == 0xc0 && !isTable(marker);
    }

    static ByteBuffer payload(ByteBuffer data, int markerAt) {
        return Bytes.slice(data, markerAt + 4, Math.max(0, u16(data, markerAt + 2) - 2));
    }

    public static byte[] marker(int marker) {
        return new byte[] {-1, (byte) marker};
    }

    /** No bytes for no payload. */
    public static byte[] segment(int marker, String prefix, byte @Nullable [] payload) {
        if (payload == null) {
            return new byte[0];
        }
        int length = 2 + prefix.length() + payload.length;
        return Bytes.join(
                marker(marker), new byte[] {(byte) (length >> 8), (byte) length}, Bytes.latin1(prefix), payload);
    }

    private static boolean hasFf(long bytes) {
        return ((~bytes - LOW_BITS) & bytes & HIGH_BITS) != 0;
    }
}
