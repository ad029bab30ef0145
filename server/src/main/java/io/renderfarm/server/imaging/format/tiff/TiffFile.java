package io.renderfarm.server.imaging.format.tiff;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.TiffPages;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Exif;
import io.renderfarm.server.imaging.metadata.Ifd;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A TIFF file that holds every strip or tile which the directory of the wanted page lists.
 *
 * @param stream has only the tags that make pixels. Some decoders would apply a profile and others not, and libtiff warns
 *     of a tag that it does not know, as it does of a bad tile.
 */
public record TiffFile(Ifd ifd, TiffPieces pieces, Optional<Header> header, List<ByteBuffer> stream)
        implements PictureFile {
    static final int BITS = 0x102;
    static final int COMPRESSION = 0x103;

    private static final int SUBFILE_TYPE = 0xfe;
    private static final int PHOTOMETRIC = 0x106;
    private static final int SAMPLES = 0x115;
    private static final int ROWS_PER_STRIP = 0x116;
    private static final int TILE_WIDTH = 0x142;
    private static final int TILE_HEIGHT = 0x143;
    private static final int SUB_IFDS = 0x14a;
    private static final int EXTRA_SAMPLES = 0x152;
    private static final int XMP = 0x2bc;
    private static final int IPTC = 0x83bb;

    /** The tags that say how to get samples from the file: its layout, its colour model and its codecs' settings. */
    private static final Set<Integer> PIXEL_TAGS = Set.of(
            256, 257, 258, 259, 262, 266, 273, 277, 278, 279, 284, 292, 293, 317, 318, 320, 322, 323, 324, 325, 332,
            334, 338, 339, 340, 341, 347, 512, 513, 514, 515, 517, 518, 519, 520, 521, 529, 530, 531, 532, 32_995,
            32_996, 37_439, 50_674);

    private static final int MOST_PREVIEWS = 64;
    private static final long LARGEST_SPARE_TILE = 4096L * 4096;

    private static final int RGB = 2;
    private static final int PALETTE = 3;
    private static final int YCBCR = 6;
    private static final int FIRST_LAB = 8;

    private static final int OLD_JPEG = 6;
    static final int JPEG = 7;

    public static PictureFile parse(ByteBuffer data, int page) throws RenderException {
        Ifd ifd = Ifd.first(data);
        if (page > 1) {
            List<Long> pages = TiffPages.offsets(data, page);
            if (pages.size() < page) {
                throw Damage.noSuchPage(pages.size());
            }
            ifd = ifd.at(pages.get(page - 1)).orElseThrow(() -> Damage.cutShort(Format.TIFF));
        }
        if (isPreview(ifd) && ifd.count(SUB_IFDS) > 0) {
            throw Damage.unsupported(Format.TIFF, "a camera's raw data");
        }
        TiffPieces pieces = new TiffPieces(ifd);
        Size size = Damage.checkedSize(Format.TIFF, ifd.number(Ifd.WIDTH, 0), ifd.number(Ifd.HEIGHT, 0));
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
        Metadata metadata = new Metadata(
                Exif.extract(ifd),
                ifd.bytes(XMP),
                ifd.bytes(IPTC),
                null,
                Exif.density(ifd),
                Exif.orientation(ifd),
                null);
        byte[] profile = ifd.count(Ifd.PROFILE) > 0 ? ifd.bytes(Ifd.PROFILE) : Exif.profile(ifd);
        Header header = Header.still(size, profile, metadata, (int) (samples * ((bits + 7) / 8)), rowsAtOnce <= 256)
                .withNotes(page == 0 && hasSecondPage(ifd) ? List.of(Header.MORE_PAGES) : List.of());
        return new TiffFile(ifd, pieces, Optional.of(header), ifd.withOnly(PIXEL_TAGS));
    }

    @Override
    public Format format() {
        return Format.TIFF;
    }

    public boolean hasPalette() {
        return ifd.number(PHOTOMETRIC, 0) == PALETTE;
    }

    public boolean isTiled() {
        return ifd.count(TILE_WIDTH) > 0;
    }

    /**
     * Refuses damage that a decoder would overlook. It may read the whole file, so it comes after the limits.
     *
     * @param everyChecksum for a decoder that checks none
     */
    public void verify(boolean everyChecksum) throws RenderException, InterruptedException {
        pieces.verify(everyChecksum);
    }

    /** Whether the samples are YCbCr that no JPEG decoder turns into RGB. */
    public boolean plainLumaAndChroma() {
        return isMislabelled() || (ifd.number(PHOTOMETRIC, 0) == YCBCR && ifd.number(COMPRESSION, 1) != JPEG);
    }

    /** Scanners have tagged old-style JPEG as RGB, though it holds YCbCr. */
    private boolean isMislabelled() {
        return ifd.number(COMPRESSION, 1) == OLD_JPEG && ifd.number(PHOTOMETRIC, 0) == RGB;
    }

    /**
     * Which of the samples after the colours is alpha, or -1 if they are all "unspecified", as a saved selection or an
     * infrared scan is. Without the tag, readers take the first.
     */
    @Override
    public int alphaAmongExtras() {
        for (int i = 0; i < ifd.count(EXTRA_SAMPLES); i++) {
            if (ifd.number(EXTRA_SAMPLES, i, 0) != 0) {
                return i;
            }
        }
        return ifd.count(EXTRA_SAMPLES) == 0 ? 0 : -1;
    }

    /** Whether the samples are Lab, or a later kind still, of more than 8 bits. */
    public boolean deepLab() {
        return ifd.number(PHOTOMETRIC, 0) >= FIRST_LAB && ifd.number(BITS, 1) > 8;
    }

    private static boolean hasSecondPage(Ifd first) {
        Optional<Ifd> next = first.next();
        for (int i = 0; i < MOST_PREVIEWS && next.isPresent() && isPreview(next.get()); i++) {
            next = next.get().next();
        }
        return next.isPresent();
    }

    private static boolean isPreview(Ifd ifd) {
        return (ifd.number(SUBFILE_TYPE, 0) & TiffPages.NOT_A_PAGE) != 0;
    }

    public static byte[] withDensity(byte[] file, Density density) {
        Exif.setDensity(Ifd.first(ByteBuffer.wrap(file)), density);
        return file;
    }
}
