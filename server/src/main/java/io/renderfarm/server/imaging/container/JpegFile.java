package io.renderfarm.server.imaging.container;

import static io.renderfarm.server.imaging.container.Bytes.has;
import static io.renderfarm.server.imaging.container.Bytes.u16;
import static io.renderfarm.server.imaging.container.Bytes.u8;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A JPEG file. libjpeg reports only a file's first warning, so the stream for decoders has a header rebuilt to give
 * none: a harmless oddity there must not hide damage to the pixels.
 */
public final class JpegFile implements PictureFile {
    private static final int SOI = 0xd8;
    private static final int EOI = 0xd9;
    private static final int SOS = 0xda;
    private static final int APP0 = 0xe0;
    private static final int APP1 = 0xe1;
    private static final int APP2 = 0xe2;
    private static final int APP13 = 0xed;
    private static final int APP14 = 0xee;
    private static final Set<Integer> TABLES = Set.of(0xc4, 0xcc, 0xdb, 0xdd);
    private static final String XMP = "http://ns.adobe.com/xap/1.0/\0";
    private static final String ICC = "ICC_PROFILE\0";
    private static final int LARGEST_PAYLOAD = 65_533;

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
    private int scans = 1;
    private boolean ended;

    private final Header header;
    private final List<ByteBuffer> stream;

    private JpegFile(ByteBuffer data) throws RenderException {
        this.data = data;
        int scanAt = readSegments();
        if (frameMarker == 0) {
            throw Damage.of(Format.JPEG, "it has no frame header");
        } else if ((frameMarker & 7) > 2 || u8(frame, 0) != 8) {
            throw Damage.unsupported(Format.JPEG, "lossless coding or more than 8 bits a sample");
        } else if (components() != 1 && components() != 3 && components() != 4) {
            throw Damage.unsupported(Format.JPEG, components() + " channels");
        }
        byte[] scan = Bytes.rest(payload(scanAt), 0);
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
        ended = oneScan && u16(data, data.limit() - 2) == (0xff00 | EOI);
        int end = ended ? data.limit() - 2 : findEnd(start);
        if (!ended && (!oneScan || arithmetic())) {
            throw Damage.cutShort(Format.JPEG);
        }
        byte[] colours = segment(
                APP14, "Adobe", new byte[] {0, 100, 0, 0, 0, 0, (byte) (storesLumaAndChroma() ? components() - 2 : 0)});
        stream = List.of(
                ByteBuffer.wrap(Bytes.join(marker(SOI), colours, head.toByteArray())),
                Bytes.slice(data, start, end - start),
                ByteBuffer.wrap(marker(EOI)));
        byte[] profile =
                profileParts.isEmpty() ? null : Bytes.join(profileParts.values().toArray(new byte[0][]));
        Size size = Damage.checkedSize(Format.JPEG, u16(frame, 3), u16(frame, 1));
        header = Header.still(size, profile, new Metadata(exif, xmp, iptc, null), components(), oneScan);
        scans = oneScan ? 1 : scans;
    }

    static JpegFile parse(ByteBuffer data) throws RenderException {
        return new JpegFile(data);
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

    /** Whether the file has its end marker. One without is whole only if its data ends just where its pixels do. */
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
        for (int at = nextMarker(2); ; at = nextMarker(at + 2 + u16(data, at + 2))) {
            int marker = u8(data, at + 1);
            if (marker == SOS) {
                return at;
            } else if (marker == EOI) {
                throw Damage.of(Format.JPEG, "it holds no picture");
            }
            ByteBuffer payload = payload(at);
            if ((marker & 0xf0) == 0xc0 && !TABLES.contains(marker)) {
                frame = payload;
                frameMarker = marker;
            }
            if (marker == frameMarker || TABLES.contains(marker)) {
                head.writeBytes(segment(marker, "", Bytes.rest(payload, 0)));
            } else {
                readApplicationSegment(marker, payload);
            }
        }
    }

    private void readApplicationSegment(int marker, ByteBuffer payload) {
        if (marker == APP0 && has(payload, 0, "JFIF\0")) {
            jfif = true;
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

    /** Counts the scans and returns the offset of the end marker, or the file's length if it has none. */
    private int findEnd(int start) {
        int at = nextMarker(start);
        while (at <= data.limit() - 4 && u8(data, at + 1) != EOI) {
            scans += u8(data, at + 1) == SOS ? 1 : 0;
            at = nextMarker(at + 2 + u16(data, at + 2));
        }
        ended = at < data.limit() && u8(data, at + 1) == EOI;
        return ended ? at : data.limit();
    }

    /** Passes over coded data, padding and markers that carry nothing. Returns the file's length if none follows. */
    private int nextMarker(int from) {
        for (int at = from; at < data.limit() - 1; at++) {
            if (data.get(at) == -1) {
                int marker = u8(data, at + 1);
                if (marker > 1 && marker != 0xff && (marker < 0xd0 || marker > SOI)) {
                    return at;
                }
            }
        }
        return data.limit();
    }

    private ByteBuffer payload(int markerAt) {
        return Bytes.slice(data, markerAt + 4, Math.max(0, u16(data, markerAt + 2) - 2));
    }

    /** The block if one segment has room for it under any of the prefixes, else null. */
    static byte @Nullable [] ifFits(byte @Nullable [] block) {
        return block != null && block.length <= LARGEST_PAYLOAD - XMP.length() ? block : null;
    }

    static byte[] withMetadata(byte[] file, Metadata metadata) {
        int at = u8(ByteBuffer.wrap(file), 3) == APP0 ? 4 + u16(ByteBuffer.wrap(file), 4) : 2;
        byte[] iptc = metadata.iptc();
        return Bytes.join(
                Arrays.copyOf(file, at),
                segment(APP1, Exif.PREFIX, metadata.exif()),
                segment(APP1, XMP, metadata.xmp()),
                segment(APP13, Iptc.PREFIX, iptc == null ? null : Iptc.wrap(iptc)),
                Arrays.copyOfRange(file, at, file.length));
    }

    private static byte[] marker(int marker) {
        return new byte[] {-1, (byte) marker};
    }

    private static byte[] segment(int marker, String prefix, byte @Nullable [] payload) {
        if (payload == null) {
            return new byte[0];
        }
        int length = 2 + prefix.length() + payload.length;
        return Bytes.join(
                marker(marker), new byte[] {(byte) (length >> 8), (byte) length}, Bytes.latin1(prefix), payload);
    }
}
