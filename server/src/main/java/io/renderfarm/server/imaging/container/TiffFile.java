package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A TIFF file that holds every strip or tile which its first directory lists. */
public final class TiffFile implements PictureFile {
    static final int WIDTH = 0x100;
    static final int HEIGHT = 0x101;
    static final int STRIP_OFFSETS = 0x111;
    static final int STRIP_LENGTHS = 0x117;

    private static final int SUBFILE_TYPE = 0xfe;
    private static final int BITS = 0x102;
    private static final int COMPRESSION = 0x103;
    private static final int PHOTOMETRIC = 0x106;
    private static final int SAMPLES = 0x115;
    private static final int ROWS_PER_STRIP = 0x116;
    private static final int TILE_WIDTH = 0x142;
    private static final int TILE_HEIGHT = 0x143;
    private static final int TILE_OFFSETS = 0x144;
    private static final int TILE_LENGTHS = 0x145;
    private static final int SUB_IFDS = 0x14a;
    private static final int XMP = 0x2bc;
    private static final int IPTC = 0x83bb;
    private static final int PROFILE = 0x8773;

    /** Subfile types that are a preview or a mask, not a page. */
    private static final int NOT_A_PAGE = 1 | 4;

    private static final int MOST_PREVIEWS = 64;
    private static final long LARGEST_SPARE_TILE = 4096L * 4096;

    private static final int YCBCR = 6;
    private static final int FIRST_LAB = 8;
    private static final int JPEG = 7;

    private final Ifd ifd;
    private final Header header;

    private TiffFile(Ifd ifd, Header header) {
        this.ifd = ifd;
        this.header = header;
    }

    static PictureFile parse(ByteBuffer data) throws RenderException {
        Ifd ifd = Ifd.first(data);
        if (isPreview(ifd) && ifd.count(SUB_IFDS) > 0) {
            throw Damage.unsupported(Format.TIFF, "a camera's raw data");
        }
        checkPieces(ifd);
        Size size = Damage.checkedSize(Format.TIFF, ifd.number(WIDTH, 0), ifd.number(HEIGHT, 0));
        long samples = ifd.number(SAMPLES, 1);
        long bits = ifd.number(BITS, 1);
        if (samples < 1 || samples > 16 || bits < 1 || bits > 64) {
            throw Damage.unsupported(Format.TIFF, samples + " samples of " + bits + " bits");
        }
        long tileHeight = ifd.number(TILE_HEIGHT, 0);
        if ((double) ifd.number(TILE_WIDTH, 0) * tileHeight > Math.max(LARGEST_SPARE_TILE, 4.0 * size.pixels())) {
            throw Damage.of(Format.TIFF, "its tiles are far larger than its picture");
        }
        long rowsAtOnce = tileHeight > 0 ? tileHeight : ifd.number(ROWS_PER_STRIP, size.height());
        Header header = new Header(
                size,
                Orientation.ofExif(ifd.number(Exif.ORIENTATION, 1)),
                ifd.bytes(PROFILE),
                new Metadata(Exif.extract(ifd), ifd.bytes(XMP), ifd.bytes(IPTC), null),
                (int) (samples * ((bits + 7) / 8)),
                rowsAtOnce <= 256,
                List.of(),
                1,
                hasSecondPage(ifd) ? Header.FURTHER_PAGES : null);
        return new TiffFile(ifd, header);
    }

    @Override
    public Format format() {
        return Format.TIFF;
    }

    @Override
    public Optional<Header> header() {
        return Optional.of(header);
    }

    /** The profile's tag gets a number that means nothing, as some decoders would apply it and others not. */
    @Override
    public List<ByteBuffer> stream() {
        for (Ifd.Field field : ifd.fields()) {
            if (field.tag() == PROFILE) {
                return Bytes.patched(ifd.data, field.tagAt(), new byte[] {-3, -3});
            }
        }
        return List.of(ifd.data);
    }

    /** Whether the samples are YCbCr that no JPEG decoder turns into RGB. */
    public boolean plainLumaAndChroma() {
        return ifd.number(PHOTOMETRIC, 0) == YCBCR && ifd.number(COMPRESSION, 1) != JPEG;
    }

    /** Whether the samples are Lab, or a later kind still, of more than 8 bits. */
    public boolean deepLab() {
        return ifd.number(PHOTOMETRIC, 0) >= FIRST_LAB && ifd.number(BITS, 1) > 8;
    }

    private static void checkPieces(Ifd ifd) throws RenderException {
        boolean tiled = ifd.count(TILE_OFFSETS) > 0;
        int offsets = tiled ? TILE_OFFSETS : STRIP_OFFSETS;
        int lengths = tiled ? TILE_LENGTHS : STRIP_LENGTHS;
        if (!ifd.whole() && (ifd.count(offsets) == 0 || ifd.count(lengths) == 0 || ifd.count(BITS) == 0)) {
            throw Damage.cutShort(Format.TIFF);
        }
        for (int i = 0; i < ifd.count(offsets); i++) {
            Objects.checkFromIndexSize(ifd.number(offsets, i, 0), ifd.number(lengths, i, 0), ifd.data.limit());
        }
    }

    private static boolean hasSecondPage(Ifd first) {
        Optional<Ifd> next = first.next();
        for (int i = 0; i < MOST_PREVIEWS && next.isPresent() && isPreview(next.get()); i++) {
            next = next.get().next();
        }
        return next.isPresent();
    }

    private static boolean isPreview(Ifd ifd) {
        return (ifd.number(SUBFILE_TYPE, 0) & NOT_A_PAGE) != 0;
    }
}
