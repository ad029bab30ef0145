package io.renderfarm.server.imaging.format.psd;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.RowFile;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Levels;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the merged picture that a Photoshop document, PSD or PSB, holds after its layers. */
public final class PsdFile {
    private static final int BITMAP = 0;
    private static final int GRAY = 1;
    private static final int INDEXED = 2;
    private static final int RGB = 3;
    private static final int CMYK = 4;
    private static final int DUOTONE = 8;

    private static final int RESOLUTION = 1005;
    private static final int IPTC = 1028;
    private static final int PROFILE = 1039;
    private static final int TRANSPARENT_INDEX = 1047;
    private static final int VERSION = 1057;
    private static final int EXIF = 1058;
    private static final int XMP = 1060;

    private final Size size;
    private final int bits;
    private final int mode;
    private final int channels;

    /** How many bytes the lengths of layers take: 4, or 8 in a PSB, where those of rows are twice as long too. */
    private final int word;

    private final Map<Integer, ByteBuffer> resources = new HashMap<>();
    private final ByteBuffer palette;
    private final ByteBuffer merged;
    private final int colours;
    private final boolean alpha;

    private PsdFile(ByteBuffer data) throws RenderException {
        word = 4 * Bytes.u16(data, 4);
        channels = Bytes.u16(data, 12);
        size = Damage.checkedSize(Format.PSD, Bytes.u32(data, 18), Bytes.u32(data, 14));
        bits = Bytes.u16(data, 22);
        mode = Bytes.u16(data, 24);
        colours = switch (mode) {
            case BITMAP, GRAY, INDEXED, DUOTONE -> 1;
            case RGB -> 3;
            case CMYK -> 4;
            default -> throw Damage.unsupported(Format.PSD, "Lab or multichannel colour");
        };
        if (mode == BITMAP ? bits != 1 : bits != 8 && (bits != 16 || mode == INDEXED)) {
            throw Damage.unsupported(Format.PSD, bits + " bits a channel");
        } else if (channels < colours) {
            throw Damage.of(Format.PSD, "it has too few channels");
        }
        palette = section(data, 26, 4);
        ByteBuffer blocks = section(data, 30 + palette.limit(), 4);
        for (int at = 0; at < blocks.limit() - 11; ) {
            int lengthAt = at + 6 + ((Bytes.u8(blocks, at + 6) + 2) & ~1);
            ByteBuffer block = section(blocks, lengthAt, 4);
            resources.put(Bytes.u16(blocks, at + 4), block);
            at = lengthAt + 4 + ((block.limit() + 1) & ~1);
        }
        int layersAt = 34 + palette.limit() + blocks.limit();
        ByteBuffer layers = section(data, layersAt, word);
        int mergedAt = layersAt + word + layers.limit();
        merged = Bytes.slice(data, mergedAt, data.limit() - mergedAt);
        alpha = channels > colours && mode != INDEXED && mode != BITMAP && isTransparent(layers);
    }

    public static PictureFile parse(ByteBuffer data) throws RenderException {
        PsdFile psd = new PsdFile(data);
        ByteBuffer version = psd.resources.get(VERSION);
        if (version != null && version.get(4) == 0) {
            throw Damage.unsupported(Format.PSD, "no merged picture, as when saved without 'Maximize Compatibility',");
        } else if (Bytes.u16(psd.merged, 0) > 1) {
            throw Damage.unsupported(Format.PSD, "a ZIP-compressed merged picture");
        }
        int[] starts = psd.channelStarts();
        ByteBuffer dpi = psd.resources.get(RESOLUTION);
        Density density = dpi == null ? Density.NONE : Density.dpi(dpi.getInt(0) / 65536.0, dpi.getInt(8) / 65536.0);
        Metadata metadata = Metadata.of(psd.bytes(EXIF), psd.bytes(XMP), psd.bytes(IPTC), null, density);
        Header header = Header.still(psd.size, psd.bytes(PROFILE), metadata, 10, true);
        boolean indexed = psd.mode == INDEXED;
        boolean alpha = indexed ? psd.resources.containsKey(TRANSPARENT_INDEX) : psd.alpha;
        return new RowFile(
                Format.PSD, header, data, indexed ? 3 : psd.colours, alpha, psd.bits == 16, () -> psd.rows(starts));
    }

    /** What follows a length of 4 or 8 bytes. */
    private static ByteBuffer section(ByteBuffer data, int at, int lengthBytes) {
        return Bytes.slice(data, at + lengthBytes, lengthBytes == 4 ? Bytes.u32(data, at) : data.getLong(at));
    }

    private byte @Nullable [] bytes(int resource) {
        ByteBuffer block = resources.get(resource);
        return block == null ? null : Bytes.rest(block, 0);
    }

    /** A negative count of layers says that the first spare channel is transparency, and not a saved selection. */
    private boolean isTransparent(ByteBuffer layers) {
        ByteBuffer list = layers.limit() < word ? layers : section(layers, 0, word);
        if (list.limit() >= 2 || layers.limit() < word + 4) {
            return list.limit() >= 2 && list.getShort(0) < 0;
        }
        // With 16 bits the layers are in a tagged block after the global mask, and a block before it may say the same.
        int at = word + 4 + section(layers, word, 4).limit();
        return Bytes.has(layers, at, "8BIMMt")
                || (Bytes.has(layers, at, "8BIMLr16") && layers.getShort(at + 8 + word) < 0);
    }

    private boolean isPacked() {
        return merged.getShort(0) == 1;
    }

    private long rowBytes() {
        return ((long) size.width() * bits + 7) / 8;
    }

    private long storedLength(int channel, int y) {
        if (!isPacked()) {
            return rowBytes();
        }
        int at = 2 + (channel * size.height() + y) * (word / 2);
        return word == 4 ? Bytes.u16(merged, at) : Bytes.u32(merged, at);
    }

    /** Where the rows of each channel that is used begin. Refuses a file that does not hold them all. */
    private int[] channelStarts() throws RenderException {
        int[] starts = new int[colours + (alpha ? 1 : 0)];
        long at = 2 + (isPacked() ? (long) channels * size.height() * (word / 2) : 0);
        for (int channel = 0; channel < starts.length; channel++) {
            starts[channel] = (int) at;
            for (int y = 0; y < size.height() && at <= merged.limit(); y++) {
                at += storedLength(channel, y);
            }
        }
        if (at > merged.limit()) {
            throw Damage.cutShort(Format.PSD);
        }
        return starts;
    }

    private RowFile.Rows rows(int[] starts) {
        int[] next = starts.clone();
        byte[] line = new byte[(int) rowBytes()];
        return (y, row) -> {
            int bands = row.length / size.width();
            for (int channel = 0; channel < next.length; channel++) {
                ByteBuffer stored = Bytes.slice(merged, next[channel], storedLength(channel, y));
                next[channel] += stored.limit();
                unpack(stored, line);
                for (int x = 0; x < size.width(); x++) {
                    row[x * bands + channel] = (short)
                            switch (bits) {
                                case 1 -> 255 * (~line[x / 8] >> (7 - x % 8) & 1);
                                case 8 -> line[x] & 255;
                                default -> (line[2 * x] & 255) << 8 | (line[2 * x + 1] & 255);
                            };
                }
            }
            for (int at = 0; at < row.length && (alpha || mode == INDEXED || mode == CMYK); at += bands) {
                toColour(row, at, bands);
            }
        };
    }

    /** Looks an index up, takes out the white that transparency was laid over, and turns ink the usual way round. */
    private void toColour(short[] row, int at, int bands) {
        if (mode == INDEXED) {
            int index = row[at];
            for (int c = 0; c < 3; c++) {
                row[at + c] = (short) Bytes.u8(palette, 256 * c + index);
            }
            ByteBuffer transparent = resources.get(TRANSPARENT_INDEX);
            if (transparent != null) {
                row[at + bands - 1] = (short) (index == Bytes.u16(transparent, 0) ? 0 : 255);
            }
            return;
        }
        int full = (1 << bits) - 1;
        int cover = alpha ? row[at + colours] & 0xffff : full;
        for (int c = 0; c < colours; c++) {
            int ink = Levels.unmultiply(full - (row[at + c] & 0xffff), cover, full);
            row[at + c] = (short) (mode == CMYK ? ink : full - ink);
        }
    }

    /** Copies a row, or expands its PackBits. */
    private void unpack(ByteBuffer stored, byte[] line) throws RenderException {
        if (!isPacked()) {
            stored.get(0, line);
            return;
        }
        try {
            for (int at = 0, to = 0; to < line.length; ) {
                int code = stored.get(at++);
                if (code >= 0) {
                    stored.get(at, line, to, code + 1);
                    at += code + 1;
                    to += code + 1;
                } else if (code != Byte.MIN_VALUE) {
                    Arrays.fill(line, to, to + 1 - code, stored.get(at++));
                    to += 1 - code;
                }
            }
        } catch (IndexOutOfBoundsException e) {
            throw Damage.of(Format.PSD, "a row does not have the picture's width");
        }
    }
}
