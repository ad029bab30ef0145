package io.renderfarm.server.imaging.format.tga;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.RowFile;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;

/** Reads a TGA: gray, true colour or with a palette, plain or in runs. */
public final class TgaFile implements RowFile.Rows {
    private static final int HEADER = 18;
    private static final int MAPPED = 1;
    private static final int GRAY = 3;
    private static final int IN_RUNS = 8;

    /** The EXIF orientation for each corner that a file may start from: bottom left, bottom right, top left, top right. */
    private static final int[] ORIENTATIONS = {4, 3, 1, 2};

    private final ByteBuffer data;
    private final int kind;
    private final boolean runs;
    private final int pixelBytes;
    private final int colourBytes;
    private final int paletteAt;
    private final boolean alpha;
    private int at;

    /** How many pixels the current packet still has, and whether they are all one. A packet may span rows. */
    private int left;

    private boolean repeats;

    private TgaFile(ByteBuffer data) {
        this.data = data;
        kind = data.get(2) & 3;
        runs = (data.get(2) & IN_RUNS) != 0;
        pixelBytes = (Bytes.u8(data, 16) + 7) / 8;
        int entryBytes = data.get(1) == 0 ? 0 : (Bytes.u8(data, 7) + 7) / 8;
        colourBytes = kind == MAPPED ? entryBytes : pixelBytes;
        paletteAt = HEADER + Bytes.u8(data, 0);
        at = paletteAt + Bytes.u16(data, 5) * entryBytes;
        alpha = colourBytes == (kind == GRAY ? 2 : 4) && (kind == MAPPED || (data.get(17) & 15) != 0);
    }

    public static PictureFile parse(ByteBuffer file) throws RenderException {
        ByteBuffer data = Bytes.littleEndian(file);
        TgaFile tga = new TgaFile(data);
        Size size = Damage.checkedSize(Format.TGA, Bytes.u16(data, 12), Bytes.u16(data, 14));
        if (tga.kind == GRAY ? tga.pixelBytes > 2 : tga.colourBytes < 2 || (tga.kind == MAPPED && tga.pixelBytes > 2)) {
            throw Damage.unsupported(Format.TGA, Bytes.u8(data, 16) + " bits a pixel in this colour model");
        } else if (tga.at + size.pixels() * tga.pixelBytes / (tga.runs ? 128 : 1) > data.limit()) {
            throw Damage.cutShort(Format.TGA);
        }
        Metadata metadata = Metadata.NONE.withOrientation(Orientation.ofExif(ORIENTATIONS[data.get(17) >> 4 & 3]));
        Header header = Header.still(size, null, metadata, 4, true);
        return new RowFile(
                Format.TGA, header, file, tga.kind == GRAY ? 1 : 3, tga.alpha, false, () -> new TgaFile(data));
    }

    @Override
    public void read(int y, short[] row) throws RenderException {
        for (int to = 0; to < row.length; ) {
            if (runs && left == 0) {
                repeats = data.get(at) < 0;
                left = (data.get(at++) & 127) + 1;
            }
            int from = kind == MAPPED ? paletteEntry() : at;
            if (kind == GRAY) {
                row[to++] = (short) Bytes.u8(data, from);
            } else {
                for (int c = 2; c >= 0; c--) {
                    row[to++] = (short)
                            (colourBytes == 2
                                    ? ((Bytes.u16(data, from) >> (5 * c) & 31) * 255 + 15) / 31
                                    : Bytes.u8(data, from + c));
                }
            }
            if (alpha) {
                row[to++] = (short) Bytes.u8(data, from + colourBytes - 1);
            }
            left -= runs ? 1 : 0;
            at += repeats && left > 0 ? 0 : pixelBytes;
        }
    }

    private int paletteEntry() throws RenderException {
        int index = (pixelBytes == 1 ? Bytes.u8(data, at) : Bytes.u16(data, at)) - Bytes.u16(data, 3);
        if (index < 0 || index >= Bytes.u16(data, 5)) {
            throw Damage.of(Format.TGA, "a pixel's colour is not in its palette");
        }
        return paletteAt + index * colourBytes;
    }
}
