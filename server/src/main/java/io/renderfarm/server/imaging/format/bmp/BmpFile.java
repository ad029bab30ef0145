package io.renderfarm.server.imaging.format.bmp;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** Reads a BMP's header, and checks that the file is as long as its pixels need. */
public final class BmpFile {
    private static final int FILE_HEADER = 14;
    private static final int DENSITY_AT = 38;
    private static final int ALPHA_MASK_AT = 66;
    private static final int COLOUR_SPACE_AT = 70;

    private BmpFile() {}

    public static PictureFile parse(ByteBuffer file) throws RenderException {
        ByteBuffer data = Bytes.littleEndian(file);
        int headerLength = data.getInt(FILE_HEADER);
        boolean old = headerLength == 12;
        Size size = old
                ? Damage.checkedSize(Format.BMP, Bytes.u16(data, 18), Bytes.u16(data, 20))
                : Damage.checkedSize(Format.BMP, data.getInt(18), Math.abs((long) data.getInt(22)));
        int bits = Bytes.u16(data, old ? 24 : 28);
        int compression = headerLength < 40 ? 0 : data.getInt(30);
        if (compression == 4 || compression == 5) {
            throw Damage.unsupported(Format.BMP, "a JPEG or PNG inside");
        } else if (bits == 16 && compression == 3 && headerLength >= 56 && data.getInt(ALPHA_MASK_AT) != 0) {
            throw Damage.unsupported(Format.BMP, "alpha in 16 bits a pixel");
        }
        boolean runLength = compression == 1 || compression == 2;
        double pixelBytes =
                runLength ? Bytes.u32(data, 34) : Math.ceil((double) size.width() * bits / 32) * 4 * size.height();
        if (Bytes.u32(data, 10) + pixelBytes > data.limit()) {
            throw Damage.cutShort(Format.BMP);
        }
        Density density = headerLength < 40
                ? Density.NONE
                : Density.perMetre(data.getInt(DENSITY_AT), data.getInt(DENSITY_AT + 4));
        byte[] profile = null;
        List<ByteBuffer> stream = List.of(file);
        if (headerLength == 124) {
            if (Bytes.has(data, COLOUR_SPACE_AT, "DEBM")) {
                profile = Bytes.rest(Bytes.slice(data, FILE_HEADER + Bytes.u32(data, 126), Bytes.u32(data, 130)), 0);
            }
            // Told that it is sRGB, the JDK neither parses the profile nor opens the file that a linked one names.
            stream = Bytes.patched(file, COLOUR_SPACE_AT, Bytes.latin1("BGRs"));
        }
        return new PictureFile.Plain(
                Format.BMP,
                Format.BMP,
                Optional.of(Header.still(size, profile, Metadata.NONE.withDensity(density), 4, false)),
                stream);
    }

    public static byte[] withDensity(byte[] file, Density density) {
        Bytes.littleEndian(ByteBuffer.wrap(file))
                .putInt(DENSITY_AT, density.pixelsPerMetre())
                .putInt(DENSITY_AT + 4, density.pixelsPerMetre());
        return file;
    }
}
