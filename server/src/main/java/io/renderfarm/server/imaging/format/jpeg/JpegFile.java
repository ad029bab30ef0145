package io.renderfarm.server.imaging.format.jpeg;

import static io.renderfarm.server.imaging.bytes.Bytes.has;
import static io.renderfarm.server.imaging.bytes.Bytes.u16;
import static io.renderfarm.server.imaging.bytes.Bytes.u8;
import static io.renderfarm.server.imaging.format.jpeg.JpegMarkers.EOI;
import static io.renderfarm.server.imaging.format.jpeg.JpegMarkers.SOI;
import static io.renderfarm.server.imaging.format.jpeg.JpegMarkers.SOS;
import static io.renderfarm.server.imaging.format.jpeg.JpegMarkers.marker;
import static io.renderfarm.server.imaging.format.jpeg.JpegMarkers.nextSegment;
import static io.renderfarm.server.imaging.format.jpeg.JpegMarkers.payload;
import static io.renderfarm.server.imaging.format.jpeg.JpegMarkers.segment;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.bytes.Zeros;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Exif;
import io.renderfarm.server.imaging.metadata.Iptc;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A JPEG file. libjpeg reports only a file's first warning, so the stream for decoders has a header rebuilt to give
 * none: a harmless oddity there must not hide damage to the pixels.
 */
public final class JpegFile implements PictureFile {

    private static final int APP1 = 0xe1;
    private static final int APP2 = 0xe2;
    private static final int APP13 = 0xed;
    private static final int APP14 = 0xee;
    private static final String JFIF = "JFIF\0";
    private static final String XMP = "http://ns.adobe.com/xap/1.0/\0";
    private static final String ICC = "ICC_PROFILE\0";
    private static final int LARGEST_PAYLOAD = 65_533;
    /** In a file that starts with a JFIF segment. */
    private static final int DENSITY_AT = 13;

    private final ByteBuffer data;
    private final ByteArrayOutputStream head = new ByteArrayOutputStream();
    private final Map<Integer, byte[]> profileParts = new TreeMap<>();
    private ByteBuffer frame = ByteBuffer.allocate(0);
    private int frameMarker;
    private int adobeTransform = -1;
    private boolean jfif;
    private byte @Nullable [] exif;
    private byte @Nullable [] xmp;
    private byte @Nullable [] iptc;
    private Density density = Density.NONE;
    private int pictureIndexAt;

    private final int scans;
    private final boolean ended;
    private final boolean searched;
    private final boolean unjudged;
    private final Header header;
    private final List<ByteBuffer> stream;

    private JpegFile(ByteBuffer data, boolean thorough) throws RenderException {
        this.data = data;
        int scanAt = readSegments();
        if (frameMarker == 0) {
            throw Damage.of(Format.JPEG, "it has no frame header");
        } else if ((frameMarker & 7) > 2 || u8(frame, 0) != 8) {
            throw Damage.unsupported(Format.JPEG, "lossless coding or more than 8 bits a sample");
        } else if (components() != 1 && components() != 3 && components() != 4) {
            throw Damage.unsupported(Format.JPEG, components() + " channels");
        }
        byte[] scan = Bytes.rest(payload(data, scanAt), 0);
        if (scan.length < 6) {
            throw Damage.of(Format.JPEG, "its scan header is too short");
        }
        boolean progressive = (frameMarker & 3) == 2;
        if (!progressive) {
            // Sequential decoding ignores these three, and some phones leave them zero.
            System.arraycopy(new byte[] {0, 63, 0}, 0, scan, scan.length - 3, 3);
        }
        head.writeBytes(segment(SOS, "", scan));

        int start = scanAt + 4 + scan.length;
        boolean oneScan = !progressive && scan[0] == components();
        Size size = Damage.checkedSize(Format.JPEG, u16(frame, 3), u16(frame, 1));
        boolean looksPlain = u16(data, data.limit() - 2) == (0xff00 | EOI) && !Zeros.within(data, start, data.limit());
        searched = thorough || !oneScan || (!looksPlain && JpegAttachments.mayHoldVideo(data, xmp));
        unjudged = !searched && !looksPlain;
        JpegScans found = searched ? new JpegScans(data, ByteBuffer.allocate(0)) : null;
        int end = found != null ? found.end() : unjudged ? data.limit() : data.limit() - 2;
        ended = found == null || found.whole();
        scans = found == null ? 1 : found.count();
        byte[] colours = segment(
                APP14, "Adobe", new byte[] {0, 100, 0, 0, 0, 0, (byte) (storesLumaAndChroma() ? components() - 2 : 0)});
        stream = List.of(
                ByteBuffer.wrap(Bytes.join(marker(SOI), colours, head.toByteArray())),
                Bytes.slice(data, start, end - start),
                ByteBuffer.wrap(marker(EOI)));
        byte[] profile = profileParts.isEmpty()
                ? Exif.profile(Exif.read(exif))
                : Bytes.join(profileParts.values().toArray(new byte[0][]));
        header = Header.still(size, profile, Metadata.of(exif, xmp, iptc, null, density), components(), oneScan)
                .withNotes(JpegAttachments.notes(data, pictureIndexAt, xmp, data.limit() - end));
    }

    public static JpegFile parse(ByteBuffer data) throws RenderException {
        return new JpegFile(data, false);
    }

    /**
     * The file with its stream ending just where its pixels do. A file that looks plain is not searched for that place,
     * so its stream may run on into a second picture, which a decoder that reads to the end would refuse.
     */
    public JpegFile exact() throws RenderException {
        try {
            return searched ? this : new JpegFile(data, true);
        } catch (IndexOutOfBoundsException e) {
            throw Damage.cutShort(Format.JPEG);
        }
    }

    /**
     * Whether it may be cut short, hold a stretch of zeros or have more after its picture. Finding out would take a pass
     * over the file, which our own reader makes anyway. Any other decoder must be given the {@link #exact} file.
     */
    public boolean isUnjudged() {
        return unjudged;
    }

    /** For a decoder that has found the end marker so far into the scan: refuses zeros that stand for lost data. */
    public void judgeZerosBefore(int scanLength) throws RenderException {
        if (Zeros.within(stream.get(1), 0, scanLength)) {
            var unused = exact();
        }
    }

    @Override
    public Format format() {
        return Format.JPEG;
    }

    @Override
    public Optional<Header> header() {
        return Optional.of(header);
    }

    @Override
    public List<ByteBuffer> stream() {
        return stream;
    }

    public int components() {
        return u8(frame, 5);
    }

    public int scans() {
        return scans;
    }

    public boolean arithmetic() {
        return (frameMarker & 8) != 0;
    }

    /**
     * Whether the end of its pixels is known. If not, it is whole only if a decoder reads the stream without a warning.
     */
    public boolean ended() {
        return ended;
    }

    /** Whether the channels are YCbCr or YCCK, by libjpeg's rules; the JDK's own guess differs. */
    public boolean storesLumaAndChroma() {
        if (components() != 3) {
            return components() == 4 && adobeTransform > 0;
        }
        boolean namedRgb = has(frame, 6, "R") && has(frame, 9, "G") && has(frame, 12, "B");
        return jfif || (adobeTransform < 0 ? !namedRgb : adobeTransform != 0);
    }

    /** The memory in which libjpeg holds every coefficient of a picture that comes in several scans. */
    public long coefficientBytes() {
        return header.streams() ? 0 : 2 * header.sampleBytes();
    }

    /** Returns the offset of the first scan's marker. */
    private int readSegments() throws RenderException {
        for (int at = nextSegment(data, 2); ; at = nextSegment(data, JpegMarkers.afterSegment(data, at))) {
            int marker = u8(data, at + 1);
            if (marker == SOS) {
                return at;
            } else if (marker == EOI) {
                throw Damage.of(Format.JPEG, "it holds no picture");
            }
            ByteBuffer payload = payload(data, at);
            if (JpegMarkers.isFrame(marker)) {
                frame = payload;
                frameMarker = marker;
            }
            if (marker == frameMarker || JpegMarkers.isTable(marker)) {
                head.writeBytes(segment(marker, "", Bytes.rest(payload, 0)));
            } else if (marker == APP2 && has(payload, 0, JpegAttachments.MULTI_PICTURE)) {
                pictureIndexAt = at + 4 + JpegAttachments.MULTI_PICTURE.length();
            } else {
                readApplicationSegment(marker, payload);
            }
        }
    }

    private void readApplicationSegment(int marker, ByteBuffer payload) {
        if (marker == JpegMarkers.APP0 && has(payload, 0, JFIF)) {
            jfif = true;
            density =
                    payload.limit() < 12 ? density : Density.inUnit(u8(payload, 7), u16(payload, 8), u16(payload, 10));
        } else if (marker == APP1
                && exif == null
                && has(payload, 0, "Exif\0")
                && payload.limit() > Exif.PREFIX.length()) {
            exif = Bytes.rest(payload, Exif.PREFIX.length());
        } else if (marker == APP1 && xmp == null && has(payload, 0, XMP)) {
            xmp = Bytes.rest(payload, XMP.length());
        } else if (marker == APP2 && has(payload, 0, ICC) && payload.limit() > ICC.length() + 2) {
            profileParts.putIfAbsent(u8(payload, ICC.length()), Bytes.rest(payload, ICC.length() + 2));
        } else if (marker == APP13 && iptc == null && has(payload, 0, Iptc.PREFIX)) {
            iptc = Iptc.unwrap(payload);
        } else if (marker == APP14 && has(payload, 0, "Adobe") && payload.limit() >= 12) {
            adobeTransform = u8(payload, 11);
        }
    }

    /** The block if one segment has room for it under any of the prefixes, else null. */
    public static byte @Nullable [] ifFits(byte @Nullable [] block) {
        return block != null && block.length <= LARGEST_PAYLOAD - XMP.length() ? block : null;
    }

    /** Takes a file of our own writer, which starts with a JFIF segment and has no metadata. */
    public static byte[] withMetadata(byte[] file, Metadata metadata) {
        Density density = metadata.density();
        ByteBuffer data = ByteBuffer.wrap(file)
                .put(DENSITY_AT, (byte) (density.perInch() ? 1 : 0))
                .putShort(DENSITY_AT + 1, (short) Math.round(density.across()))
                .putShort(DENSITY_AT + 3, (short) Math.round(density.down()));
        if (!metadata.hasBlocks()) {
            return file;
        }
        int at = JpegMarkers.afterSegment(data, 2);
        byte[] iptc = metadata.iptc();
        byte[] profile = metadata.profile();
        return Bytes.join(
                Arrays.copyOf(file, at),
                profile == null ? new byte[0] : profileSegments(profile),
                segment(APP1, Exif.PREFIX, metadata.exif()),
                segment(APP1, XMP, metadata.xmp()),
                segment(APP13, Iptc.PREFIX, iptc == null ? null : Iptc.wrap(iptc)),
                Arrays.copyOfRange(file, at, file.length));
    }

    /** Each has its own number and their count before its part. */
    private static byte[] profileSegments(byte[] profile) {
        int room = LARGEST_PAYLOAD - ICC.length() - 2;
        byte[][] segments = new byte[(profile.length - 1) / room + 1][];
        for (int i = 0; i < segments.length; i++) {
            byte[] part = Arrays.copyOfRange(profile, i * room, Math.min(profile.length, (i + 1) * room));
            segments[i] = segment(APP2, ICC + (char) (i + 1) + (char) segments.length, part);
        }
        return Bytes.join(segments);
    }
}
