package io.renderfarm.server.imaging.format.heif;

import io.renderfarm.server.imaging.bytes.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A box of ISO/IEC 14496-12, which HEIC and AVIF files are made of.
 *
 * @param end the offset after it in what holds it
 */
record Box(String type, ByteBuffer body, int end) {
    /** The whole boxes from an offset on, up to the first that is cut short or is no box. */
    static List<Box> in(ByteBuffer data, int from) {
        List<Box> boxes = new ArrayList<>();
        for (int at = from; at <= data.limit() - 8; ) {
            long length = Bytes.u32(data, at);
            int header = length == 1 && at <= data.limit() - 16 ? 16 : 8;
            length = header == 16 ? data.getLong(at + 8) : length == 0 ? data.limit() - at : length;
            if (length < header || length > data.limit() - at || data.get(at + 4) < ' ') {
                break;
            }
            boxes.add(new Box(
                    Bytes.text(data, at + 4, 4), Bytes.slice(data, at + header, length - header), at + (int) length));
            at += (int) length;
        }
        return boxes;
    }

    static Optional<Box> first(List<Box> boxes, String type) {
        return boxes.stream().filter(box -> box.type.equals(type)).findFirst();
    }

    /** The first box down a path of types, none of which has a version. */
    Optional<Box> descend(String... path) {
        Optional<Box> found = Optional.of(this);
        for (String step : path) {
            found = found.flatMap(box -> first(in(box.body, 0), step));
        }
        return found;
    }

    int version() {
        return Bytes.u8(body, 0);
    }

    /** The body after its version and flags, to be read with {@link #take}. */
    ByteBuffer fields() {
        return Bytes.slice(body, 4, body.limit() - 4);
    }

    /** Reads an unsigned number of so many bytes at the position, and moves past it. */
    static long take(ByteBuffer fields, int bytes) {
        long number = 0;
        for (int i = 0; i < bytes; i++) {
            number = number << 8 | Bytes.u8(fields, fields.position() + i);
        }
        fields.position(fields.position() + bytes);
        return number;
    }
}
