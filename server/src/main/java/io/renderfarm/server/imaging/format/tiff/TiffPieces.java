package io.renderfarm.server.imaging.format.tiff;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Zeros;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.format.jpeg.JpegScans;
import io.renderfarm.server.imaging.metadata.Ifd;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** A TIFF's strips or tiles. Decoders stop reading one when they have its pixels, and so overlook some damage. */
final class TiffPieces {
    private static final int TILE_OFFSETS = 0x144;
    private static final int TILE_LENGTHS = 0x145;
    private static final int JPEG_TABLES = 0x15b;
    private static final int DEFLATE = 8;
    private static final int OLD_DEFLATE = 32_946;

    private final Ifd ifd;
    private final boolean tiled;
    private final int offsets;
    private final int lengths;

    /** Refuses a file that does not hold them all. */
    TiffPieces(Ifd ifd) throws RenderException {
        this.ifd = ifd;
        tiled = ifd.count(TILE_OFFSETS) > 0;
        offsets = tiled ? TILE_OFFSETS : Ifd.STRIP_OFFSETS;
        lengths = tiled ? TILE_LENGTHS : Ifd.STRIP_LENGTHS;
        if (!ifd.whole() && (ifd.count(offsets) == 0 || ifd.count(lengths) == 0 || ifd.count(TiffFile.BITS) == 0)) {
            throw Damage.cutShort(Format.TIFF);
        }
        for (int i = 0; i < ifd.count(offsets); i++) {
            Objects.checkFromIndexSize(ifd.number(offsets, i, 0), ifd.number(lengths, i, 0), ifd.data.limit());
        }
    }

    /** Checks the structure of JPEG pieces, and the checksum of Deflate ones: of all, or of those with a zeroed stretch. */
    void verify(boolean everyChecksum) throws RenderException, InterruptedException {
        long compression = ifd.number(TiffFile.COMPRESSION, 1);
        boolean deflated = compression == DEFLATE || compression == OLD_DEFLATE;
        byte[] tables = Objects.requireNonNullElse(ifd.bytes(JPEG_TABLES), new byte[0]);
        for (int i = 0; (deflated || compression == TiffFile.JPEG) && i < ifd.count(offsets); i++) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            ByteBuffer piece = ifd.data.slice((int) ifd.number(offsets, i, 0), (int) ifd.number(lengths, i, 0));
            boolean sound = deflated
                    ? !(everyChecksum || Zeros.within(piece, 0, piece.limit())) || inflates(piece)
                    : !piece.hasRemaining() || isWholeJpeg(piece, ByteBuffer.wrap(tables));
            if (!sound) {
                throw Damage.of(
                        Format.TIFF,
                        (tiled ? "tile " : "strip ") + (i + 1) + " of " + ifd.count(offsets) + " cannot be decoded");
            }
        }
    }

    private static boolean isWholeJpeg(ByteBuffer piece, ByteBuffer tables) {
        try {
            return new JpegScans(piece, tables).count() > 0;
        } catch (RenderException | IndexOutOfBoundsException e) {
            return false;
        }
    }

    /** Some writers leave the checksum out, so only a wrong one or a wrong code counts. */
    private static boolean inflates(ByteBuffer piece) {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(piece);
            byte[] discarded = new byte[1 << 15];
            int length;
            do {
                length = inflater.inflate(discarded);
            } while (length > 0);
            return true;
        } catch (DataFormatException e) {
            return false;
        } finally {
            inflater.end();
        }
    }
}
