package io.renderfarm.server.imaging.container;

import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and edits EXIF in place, so that maker notes, which hold offsets of their own, stay valid. */
final class Exif {
    static final String PREFIX = "Exif\0\0";
    static final int ORIENTATION = 0x112;

    private static final int EXIF_IFD = 0x8769;
    private static final int GPS_IFD = 0x8825;
    private static final int THUMBNAIL_AT = 0x201;
    private static final int THUMBNAIL_LENGTH = 0x202;
    private static final int COLOUR_SPACE = 0xa001;
    private static final int PIXEL_WIDTH = 0xa002;
    private static final int PIXEL_HEIGHT = 0xa003;

    /** Description, make, model, software, date, artist and copyright: a TIFF's tags that are not about its pixels. */
    private static final Set<Integer> DESCRIPTIVE =
            Set.of(0x10e, 0x10f, 0x110, 0x131, 0x132, 0x13b, 0x8298, EXIF_IFD, GPS_IFD);

    /** The maker note and the interoperability directory, whose offsets would be wrong after a move. */
    private static final Set<Integer> IMMOVABLE = Set.of(0x927c, 0xa005);

    private static final int LARGEST_COPY = 60_000;

    private Exif() {}

    /** The TIFF structure inside an EXIF block, which some formats and writers give a prefix. */
    static byte[] withoutPrefix(ByteBuffer block) {
        return Bytes.rest(block, Bytes.has(block, 0, PREFIX) ? PREFIX.length() : 0);
    }

    static Orientation orientation(byte[] exif) {
        return read(exif)
                .map(ifd -> Orientation.ofExif(ifd.number(ORIENTATION, 1)))
                .orElse(Orientation.UPRIGHT);
    }

    /**
     * A copy that describes an upright sRGB picture of this size. The thumbnail is wiped, as it would still show what
     * a crop or a blur removed. Null if the EXIF is too damaged to edit.
     */
    static byte @Nullable [] describing(byte[] original, Size size) {
        byte[] exif = original.clone();
        Ifd first = read(exif).orElse(null);
        if (first == null) {
            return null;
        }
        first.set(ORIENTATION, 1);
        first.set(TiffFile.WIDTH, size.width());
        first.set(TiffFile.HEIGHT, size.height());
        first.child(EXIF_IFD).ifPresent(details -> {
            details.set(COLOUR_SPACE, 1);
            details.set(PIXEL_WIDTH, size.width());
            details.set(PIXEL_HEIGHT, size.height());
        });
        Ifd thumbnail = first.next().orElse(null);
        if (thumbnail == null) {
            return exif;
        }
        first.unlinkNext();
        long from = thumbnail.number(THUMBNAIL_AT, thumbnail.number(TiffFile.STRIP_OFFSETS, 0));
        long length = thumbnail.number(THUMBNAIL_LENGTH, thumbnail.number(TiffFile.STRIP_LENGTHS, 0));
        if (from < 8 || from > exif.length || length < 0) {
            return exif;
        } else if (length >= exif.length - from) {
            return Arrays.copyOf(exif, (int) from);
        }
        Arrays.fill(exif, (int) from, (int) (from + length), (byte) 0);
        return exif;
    }

    /** The descriptive tags of a TIFF picture as an EXIF block of their own, or null if it has none. */
    static byte @Nullable [] extract(Ifd tiff) {
        List<Ifd.Field> fields = tiff.fields().stream()
                .filter(field -> DESCRIPTIVE.contains(field.tag()))
                .toList();
        if (fields.isEmpty()) {
            return null;
        }
        ByteBuffer out = ByteBuffer.allocate(LARGEST_COPY).order(tiff.data.order());
        out.putShort(tiff.data.getShort(0)).putShort((short) 42).putInt(8);
        copy(tiff, fields, out, true);
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Writes a directory and then its values, leaving out a field for which there is no room. */
    private static void copy(Ifd from, List<Ifd.Field> fields, ByteBuffer out, boolean withChildren) {
        int start = out.position();
        int room = Math.min(fields.size(), (out.remaining() - 6) / 12);
        out.position(start + 6 + 12 * room);
        int written = 0;
        for (Ifd.Field field : fields.subList(0, room)) {
            int entry = start + 2 + 12 * written;
            boolean link = field.tag() == EXIF_IFD || field.tag() == GPS_IFD;
            Ifd child = link && withChildren ? from.child(field.tag()).orElse(null) : null;
            if ((link && child == null) || IMMOVABLE.contains(field.tag()) || field.length() + 8 > out.remaining()) {
                continue;
            }
            out.putShort(entry, (short) field.tag())
                    .putShort(entry + 2, (short) (link ? 4 : field.type()))
                    .putInt(entry + 4, link ? 1 : field.count());
            if (child != null) {
                out.putInt(entry + 8, out.position());
                copy(child, List.copyOf(child.fields()), out, false);
            } else if (field.length() <= 4) {
                out.put(entry + 8, from.data, field.at(), field.length());
            } else {
                out.putInt(entry + 8, out.position()).put(from.data.slice(field.at(), field.length()));
                out.position((out.position() + 1) & ~1);
            }
            written++;
        }
        out.putShort(start, (short) written);
    }

    private static Optional<Ifd> read(byte[] exif) {
        ByteBuffer data = ByteBuffer.wrap(exif);
        try {
            return Bytes.has(data, 0, "II*\0") || Bytes.has(data, 0, "MM\0*")
                    ? Optional.of(Ifd.first(data))
                    : Optional.empty();
        } catch (IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }
}
