package io.renderfarm.server.imaging.format.ico;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.RowFile;
import io.renderfarm.server.imaging.format.png.PngFile;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.List;

/** Reads the largest picture of a Windows icon, which is a PNG or a bitmap with a mask. */
public final class IcoFile implements RowFile.Rows {
    private static final int DIRECTORY = 6;
    private static final int ENTRY = 16;

    private final Size size;
    private final int bits;
    private final ByteBuffer palette;
    private final ByteBuffer pixels;
    private final ByteBuffer mask;

    private IcoFile(ByteBuffer bitmap) throws RenderException {
        // The height counts the mask's rows too.
        size = Damage.checkedSize(Format.ICO, bitmap.getInt(4), bitmap.getInt(8) / 2);
        bits = Bytes.u16(bitmap, 14);
        if (bitmap.getInt(16) != 0 || !List.of(1, 4, 8, 24, 32).contains(bits)) {
            throw Damage.unsupported(Format.ICO, "a compressed bitmap, or one of " + bits + " bits a pixel,");
        }
        long colours = bitmap.getInt(32) != 0 ? Bytes.u32(bitmap, 32) : bits > 8 ? 0 : 1L << bits;
        palette = Bytes.slice(bitmap, Bytes.u32(bitmap, 0), 4 * colours);
        long start = Bytes.u32(bitmap, 0) + palette.limit();
        pixels = Bytes.slice(bitmap, start, stride(bits) * size.height());
        // Icons from before alpha have 32 bits too, and leave the fourth byte zero.
        boolean alpha = false;
        for (int at = 3; bits == 32 && !alpha && at < pixels.limit(); at += 4) {
            alpha = pixels.get(at) != 0;
        }
        mask = Bytes.slice(bitmap, start + pixels.limit(), alpha ? 0 : stride(1) * size.height());
    }

    public static PictureFile parse(ByteBuffer file) throws RenderException {
        ByteBuffer data = Bytes.littleEndian(file);
        int best = DIRECTORY;
        for (int i = 1; i < Bytes.u16(data, 4); i++) {
            int entry = DIRECTORY + i * ENTRY;
            best = rank(data, entry) > rank(data, best) ? entry : best;
        }
        ByteBuffer picture = Bytes.slice(data, Bytes.u32(data, best + 12), Bytes.u32(data, best + 8));
        if (Bytes.has(picture, 1, "PNG")) {
            return PngFile.parse(picture.slice(), Format.ICO);
        }
        IcoFile icon = new IcoFile(picture);
        Header header = Header.still(icon.size, null, Metadata.NONE, 4, true);
        return new RowFile(Format.ICO, header, file, 3, true, false, () -> icon);
    }

    /** By area and then by depth. A side of 0 stands for 256 or more. */
    private static long rank(ByteBuffer data, int entry) {
        long area = (((data.get(entry) - 1) & 255) + 1L) * (((data.get(entry + 1) - 1) & 255) + 1);
        return area << 16 | Bytes.u16(data, entry + 6);
    }

    private long stride(int depth) {
        return ((long) size.width() * depth + 31) / 32 * 4;
    }

    @Override
    public void read(int y, short[] row) {
        int line = (int) stride(bits) * (size.height() - 1 - y);
        int maskLine = (int) stride(1) * (size.height() - 1 - y);
        for (int x = 0; x < size.width(); x++) {
            int at = line + x * bits / 8;
            int from = bits > 8 ? at : 4 * (Bytes.u8(pixels, at) >> (8 - bits - x * bits % 8) & ((1 << bits) - 1));
            for (int c = 0; c < 3; c++) {
                row[4 * x + c] = (short) Bytes.u8(bits > 8 ? pixels : palette, from + 2 - c);
            }
            row[4 * x + 3] = (short)
                    (mask.limit() == 0
                            ? Bytes.u8(pixels, at + 3)
                            : 255 * (~mask.get(maskLine + x / 8) >> (7 - x % 8) & 1));
        }
    }
}
