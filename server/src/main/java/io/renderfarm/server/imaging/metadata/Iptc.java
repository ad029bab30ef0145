package io.renderfarm.server.imaging.metadata;

import io.renderfarm.server.imaging.bytes.Bytes;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** IPTC records as JPEG files hold them: one of Photoshop's resources, among others such as thumbnails. */
public final class Iptc {
    public static final String PREFIX = "Photoshop 3.0\0";
    private static final short RESOURCE = 0x404;

    private Iptc() {}

    /** The records in a segment that starts with the prefix, or null if it has none that are whole. */
    public static byte @Nullable [] unwrap(ByteBuffer segment) {
        try {
            for (int at = PREFIX.length(); Bytes.has(segment, at, "8BIM"); ) {
                int lengthAt = at + 6 + ((Bytes.u8(segment, at + 6) + 2) & ~1);
                ByteBuffer value = Bytes.slice(segment, lengthAt + 4, Bytes.u32(segment, lengthAt));
                if (segment.getShort(at + 4) == RESOURCE) {
                    return value.hasRemaining() ? Bytes.rest(value, 0) : null;
                }
                at = lengthAt + 4 + ((value.limit() + 1) & ~1);
            }
            return null;
        } catch (IndexOutOfBoundsException e) {
            return null;
        }
    }

    /** What follows the prefix in a segment with only these records. */
    public static byte[] wrap(byte[] records) {
        return ByteBuffer.allocate(12 + ((records.length + 1) & ~1))
                .put(Bytes.latin1("8BIM"))
                .putShort(RESOURCE)
                .putShort((short) 0)
                .putInt(records.length)
                .put(records)
                .array();
    }
}
