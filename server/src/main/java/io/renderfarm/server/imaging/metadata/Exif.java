package io.renderfarm.server.imaging.metadata;

import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.colour.DeclaredColour;
import io.renderfarm.server.imaging.colour.Primaries;
import io.renderfarm.server.imaging.metadata.xmp.XmpEditor;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and edits EXIF in place, so that maker notes, which hold offsets of their own, stay valid. */
public final class Exif {
    public static final String PREFIX = "Exif\0\0";

    private static final int ORIENTATION = 0x112;
    private static final int X_RESOLUTION = 0x11a;
    private static final int Y_RESOLUTION = 0x11b;
    private static final int RESOLUTION_UNIT = 0x128;
    private static final int TRANSFER_FUNCTION = 0x12d;
    private static final int WHITE_POINT = 0x13e;
    private static final int PRIMARIES = 0x13f;
    private static final int EXIF_IFD = 0x8769;
    private static final int GPS_IFD = 0x8825;
    private static final int THUMBNAIL_AT = 0x201;
    private static final int THUMBNAIL_LENGTH = 0x202;
    private static final int COLOUR_SPACE = 0xa001;
    private static final int PIXEL_WIDTH = 0xa002;
    private static final int PIXEL_HEIGHT = 0xa003;
    private static final int INTEROP_IFD = 0xa005;
    private static final int INTEROP_INDEX = 1;
    private static final int SUBJECT_AREA = 0x9214;
    private static final int SUBJECT_LOCATION = 0xa214;
    private static final int GAMMA = 0xa500;

    private static final int SRGB = 1;
    private static final int ADOBE_RGB = 2;
    private static final int UNCALIBRATED = 0xffff;

    /** Description, make, model, software, date, artist and copyright: a TIFF's tags that are not about its pixels. */
    private static final Set<Integer> DESCRIPTIVE =
            Set.of(0x10e, 0x10f, 0x110, 0x131, 0x132, 0x13b, 0x8298, EXIF_IFD, GPS_IFD);

    /** The maker note and the interoperability directory, whose offsets would be wrong after a move. */
    private static final Set<Integer> IMMOVABLE = Set.of(0x927c, INTEROP_IFD);

    private static final int LARGEST_COPY = 60_000;

    private Exif() {}

    /** The TIFF structure inside an EXIF block, which some formats and writers give a prefix. */
    public static byte[] withoutPrefix(ByteBuffer block) {
        return Bytes.rest(block, Bytes.has(block, 0, PREFIX) ? PREFIX.length() : 0);
    }

    public static Orientation orientation(Ifd first) {
        return Orientation.ofExif(first.number(ORIENTATION, 1));
    }

    public static Density density(Ifd first) {
        return Density.inUnit(
                first.number(RESOLUTION_UNIT, 2) - 1, first.fraction(X_RESOLUTION, 0), first.fraction(Y_RESOLUTION, 0));
    }

    public static void setDensity(Ifd first, Density density) {
        first.setFraction(X_RESOLUTION, density.across());
        first.setFraction(Y_RESOLUTION, density.down());
        first.set(RESOLUTION_UNIT, density.perInch() ? 2 : 1);
    }

    /**
     * The profile for a file that embeds none, or null for sRGB. By the DCF standard, a camera marks Adobe RGB as
     * "uncalibrated" with the interoperability index R03. Some give only the primaries, or a colour space of 2.
     */
    public static byte @Nullable [] profile(@Nullable Ifd first) {
        Ifd details = first == null ? null : first.child(EXIF_IFD).orElse(null);
        long space = details == null ? SRGB : details.number(COLOUR_SPACE, SRGB);
        if (first == null || details == null || (space != UNCALIBRATED && space != ADOBE_RGB)) {
            return null;
        }
        Ifd interop = details.child(INTEROP_IFD).orElse(null);
        if (space == ADOBE_RGB || hasIndex(interop, "R03")) {
            return DeclaredColour.adobeRgb();
        } else if (hasIndex(interop, "R98") || first.count(WHITE_POINT) != 2 || first.count(PRIMARIES) != 6) {
            return null;
        }
        double[] xy = new double[8];
        Arrays.setAll(xy, i -> i < 2 ? first.fraction(WHITE_POINT, i) : first.fraction(PRIMARIES, i - 2));
        return DeclaredColour.ofGamma(Primaries.of(xy), details.fraction(GAMMA, 0), false);
    }

    private static boolean hasIndex(@Nullable Ifd interop, String index) {
        return interop != null
                && interop.count(INTEROP_INDEX) >= index.length()
                && Bytes.has(interop.data, interop.valueAt(INTEROP_INDEX), index);
    }

    /** Changes a block in place, to say that its picture is sRGB and has this density. */
    public static void describeEncoding(ByteBuffer exif, Density density) {
        Ifd first = read(exif);
        if (first == null) {
            return;
        }
        setDensity(first, density);
        first.child(EXIF_IFD).ifPresent(details -> {
            details.set(COLOUR_SPACE, SRGB);
            details.child(INTEROP_IFD)
                    .filter(interop -> hasIndex(interop, "R03"))
                    .ifPresent(interop -> interop.data.put(interop.valueAt(INTEROP_INDEX), Bytes.latin1("R98")));
            details.remove(Set.of(GAMMA));
        });
        first.remove(Set.of(TRANSFER_FUNCTION, WHITE_POINT, PRIMARIES, Ifd.PROFILE));
    }

    /**
     * A copy that describes an upright sRGB picture of this size. The thumbnail is wiped, as it would still show what
     * a crop or a blur removed. Null if the EXIF is too damaged to edit.
     *
     * @param geometry where the stored source lies in the picture, or null if that is not known
     */
    public static byte @Nullable [] describing(
            byte[] original, Size size, Density density, @Nullable Geometry geometry, Set<String> notes) {
        byte[] exif = original.clone();
        describeEncoding(ByteBuffer.wrap(exif), density);
        Ifd first = read(exif);
        if (first == null) {
            return null;
        }
        first.set(ORIENTATION, 1);
        first.set(Ifd.WIDTH, size.width());
        first.set(Ifd.HEIGHT, size.height());
        first.child(EXIF_IFD).ifPresent(details -> {
            boolean followed = moveSubject(details, SUBJECT_AREA, size, geometry)
                    && moveSubject(details, SUBJECT_LOCATION, size, geometry);
            details.set(PIXEL_WIDTH, size.width());
            details.set(PIXEL_HEIGHT, size.height());
            if (!followed) {
                details.remove(Set.of(SUBJECT_AREA, SUBJECT_LOCATION));
                notes.add(XmpEditor.REGION_DROPPED);
            }
        });
        Ifd thumbnail = first.next().orElse(null);
        if (thumbnail == null) {
            return exif;
        }
        first.unlinkNext();
        long from = thumbnail.number(THUMBNAIL_AT, thumbnail.number(Ifd.STRIP_OFFSETS, 0));
        long length = thumbnail.number(THUMBNAIL_LENGTH, thumbnail.number(Ifd.STRIP_LENGTHS, 0));
        if (from < 8 || from > exif.length || length < 0) {
            return exif;
        } else if (length >= exif.length - from) {
            return Arrays.copyOf(exif, (int) from);
        }
        Arrays.fill(exif, (int) from, (int) (from + length), (byte) 0);
        return exif;
    }

    /** The descriptive tags of a TIFF picture as an EXIF block of their own, or null if it has none. */
    public static byte @Nullable [] extract(Ifd tiff) {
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

    /** Moves a point, a circle or a rectangle that is given by its centre, in pixels. False if it cannot be moved. */
    private static boolean moveSubject(Ifd details, int tag, Size size, @Nullable Geometry geometry) {
        int count = Math.min(4, details.count(tag));
        double width = details.number(PIXEL_WIDTH, 0);
        double height = details.number(PIXEL_HEIGHT, 0);
        if (count < 2 || geometry == null || width * height == 0) {
            return count < 2;
        }
        Geometry.Area moved = geometry.map(Geometry.Area.around(
                details.number(tag, 0, 0) / width,
                details.number(tag, 1, 0) / height,
                details.number(tag, 2, 0) / width,
                details.number(tag, Math.max(2, count - 1), 0) / height));
        Geometry.Area kept = count == 4 ? moved.clipped() : moved;
        double[] shares = {kept.centreX(), kept.centreY(), kept.width(), kept.height()};
        for (int i = 0; i < count; i++) {
            details.set(tag, i, (int) Math.round(shares[i] * (i % 2 == 0 ? size.width() : size.height())));
        }
        return moved.centreIsInside();
    }

    /** A block's first directory, which shares its bytes. Null for no block or a damaged one. */
    public static @Nullable Ifd read(byte @Nullable [] exif) {
        return exif == null ? null : read(ByteBuffer.wrap(exif));
    }

    private static @Nullable Ifd read(ByteBuffer data) {
        try {
            return Bytes.has(data, 0, "II*\0") || Bytes.has(data, 0, "MM\0*") ? Ifd.first(data) : null;
        } catch (IndexOutOfBoundsException e) {
            return null;
        }
    }
}
