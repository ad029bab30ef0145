package io.renderfarm.server.imaging.format.pnm;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.RowFile;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;

/** Reads Netpbm's PBM, PGM and PPM, as text or as bytes, and its PAM. */
public final class PnmFile {
    private static final int LONGEST_WORD = 32;

    private final ByteBuffer data;
    private int at;

    private PnmFile(ByteBuffer data, int at) {
        this.data = data;
        this.at = at;
    }

    public static PictureFile parse(ByteBuffer data) throws RenderException {
        int kind = data.get(1) - '0';
        PnmFile text = new PnmFile(data, 2);
        long width = 0;
        long height = 0;
        long depth = kind % 3 == 0 ? 3 : 1;
        long most = 1;
        boolean cmyk = false;
        if (kind == 7) {
            for (String word = text.word(); !word.equals("ENDHDR"); word = text.word()) {
                switch (word) {
                    case "WIDTH" -> width = text.number();
                    case "HEIGHT" -> height = text.number();
                    case "DEPTH" -> depth = text.number();
                    case "MAXVAL" -> most = text.number();
                    default -> cmyk |= word.startsWith("CMYK");
                }
            }
        } else {
            width = text.number();
            height = text.number();
            most = kind % 3 == 1 ? 1 : text.number();
        }
        Size size = Damage.checkedSize(Format.PNM, width, height);
        int colours = cmyk ? 4 : depth < 3 ? 1 : 3;
        if (most < 1 || most > 0xffff || depth < colours || depth > colours + 1) {
            throw Damage.unsupported(Format.PNM, depth + " samples of up to " + most);
        }
        int white = (int) most;
        int start = text.at + 1;
        int bytesPerPixel = (int) depth * (white > 255 ? 2 : 1);
        long rowBytes = kind == 4 ? (width + 7) / 8 : kind < 4 ? width * depth : width * bytesPerPixel;
        if (start + (double) rowBytes * height > data.limit()) {
            throw Damage.cutShort(Format.PNM);
        }
        Header header = Header.still(size, null, Metadata.NONE, bytesPerPixel, true);
        return new RowFile(Format.PNM, header, data, colours, depth > colours, white > 255, () -> {
            PnmFile samples = new PnmFile(data, start);
            return (y, row) -> samples.read(kind, white, row);
        });
    }

    private void read(int kind, int white, short[] row) throws RenderException {
        int full = white > 255 ? 0xffff : 0xff;
        for (int i = 0; i < row.length; i++) {
            long sample = switch (kind) {
                case 1 -> '1' - Bytes.u8(data, skipSpace());
                case 2, 3 -> number();
                case 4 -> ~data.get(at + i / 8) >> (7 - i % 8) & 1;
                default -> white > 255 ? Bytes.u16(data, at + 2 * i) : Bytes.u8(data, at + i);
            };
            if (sample < 0 || sample > white) {
                throw Damage.of(Format.PNM, "a sample is outside the range that its header gives");
            }
            at += kind == 1 ? 1 : 0;
            row[i] = (short) (white == full ? sample : (sample * full + white / 2) / white);
        }
        at += kind < 4 ? 0 : kind == 4 ? (row.length + 7) / 8 : row.length * (white > 255 ? 2 : 1);
    }

    /** Moves past spaces and comments, and returns where it then is. */
    private int skipSpace() {
        for (boolean comment = false; ; at++) {
            int c = Bytes.u8(data, at);
            comment = c == '#' || (comment && c != '\n' && c != '\r');
            if (!comment && c > ' ') {
                return at;
            }
        }
    }

    private String word() {
        int from = skipSpace();
        while (at < data.limit() && at < from + LONGEST_WORD && Bytes.u8(data, at) > ' ' && data.get(at) != '#') {
            at++;
        }
        return Bytes.text(data, from, at - from);
    }

    private long number() throws RenderException {
        try {
            return Integer.parseInt(word());
        } catch (NumberFormatException e) {
            throw Damage.of(Format.PNM, "something else stands where a number belongs");
        }
    }
}
