package io.renderfarm.server.imaging.format.png;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.RowSink;
import io.renderfarm.server.imaging.codec.SampleRows;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.UndecodableException;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.DataFormatException;

/**
 * Reads a PNG of 8 bits or fewer that is not interlaced and has no transparent key colour. It passes no verdict of its
 * own: unless the file is just as the standard says, it is {@linkplain UndecodableException left to another decoder}.
 */
public final class PngReader implements Decoder {
    private final Header header;
    private final List<ByteBuffer> compressed = new ArrayList<>();
    private ColourType type = ColourType.RGB;
    private int depth;

    /** Each entry's samples: for a palette or for gray under 8 bits. Otherwise empty. */
    private byte[] table = {};

    private int bands;

    private PngReader(Header header) {
        this.header = header;
    }

    /** Empty if the chunks show that the file is not for this reader. */
    public static Optional<Decoder> open(PictureFile file) {
        PngReader reader = new PngReader(file.header().orElseThrow());
        return reader.understands(PngChunk.in(file)) ? Optional.of(reader) : Optional.empty();
    }

    private boolean understands(List<PngChunk> chunks) {
        ByteBuffer fields = chunks.get(0).body();
        if (!chunks.get(0).type().equals("IHDR") || fields.limit() != 13 || (fields.getInt(9) & 0xffffff) != 0) {
            return false;
        }
        depth = fields.get(8);
        Optional<ColourType> known = ColourType.of(fields.get(9), depth);
        if (known.isEmpty()) {
            return false;
        }
        type = known.get();
        bands = type.samples;
        int next = 1;
        if (type == ColourType.PALETTE) {
            boolean translucent = chunks.size() > 2 && chunks.get(2).type().equals("tRNS");
            next = translucent ? 3 : 2;
            if (!readPalette(chunks.get(1), translucent ? chunks.get(2).body() : ByteBuffer.allocate(0))) {
                return false;
            }
        } else if (depth < 8) {
            table = new byte[1 << depth];
            for (int level = 0; level < table.length; level++) {
                table[level] = (byte) (level * 255 / (table.length - 1));
            }
        }
        for (; next < chunks.size() && chunks.get(next).type().equals("IDAT"); next++) {
            compressed.add(chunks.get(next).body());
        }
        return next == chunks.size() - 1;
    }

    private boolean readPalette(PngChunk colours, ByteBuffer alphas) {
        int count = colours.body().limit() / 3;
        if (!colours.type().equals("PLTE")
                || ColourProfile.needed(header.profile(), 1) != null
                || colours.body().limit() != 3 * count
                || count < Math.max(1, alphas.limit())
                || count > 1 << depth) {
            return false;
        }
        bands = alphas.hasRemaining() ? 4 : 3;
        table = new byte[count * bands];
        for (int i = 0; i < count; i++) {
            colours.body().get(3 * i, table, i * bands, 3);
            if (bands == 4) {
                table[4 * i + 3] = i < alphas.limit() ? alphas.get(i) : -1;
            }
        }
        return true;
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public Footprint footprint(Size wanted) {
        long bytes = compressed.stream().mapToLong(ByteBuffer::limit).sum();
        Size size = header.stored();
        return new Footprint(FilteredRows.heapBytes(bytes, rowBytes(), size.height()) + 16L * size.width(), 0);
    }

    @Override
    public void next(Size wanted, RowSink sink) throws RenderException, InterruptedException {
        Size size = header.stored();
        SampleRows rows = new SampleRows(
                new SampleRows.Layout(size, 1, bands < 3 ? 1 : 3, bands, false, false), header.profile(), sink);
        byte[] samples = new byte[table.length == 0 ? 0 : size.width() * bands];
        try (FilteredRows filtered = new FilteredRows(compressed, rowBytes(), type.samples, size.height())) {
            for (int y = 0; y < size.height(); y++) {
                Decoder.checkInterrupt();
                byte[] row = filtered.next();
                if (table.length == 0) {
                    rows.add(row, 0);
                } else {
                    lookUp(row, samples);
                    rows.add(samples, 0);
                }
            }
        } catch (DataFormatException e) {
            throw new UndecodableException(Format.PNG, "the quick decoder", String.valueOf(e.getMessage()));
        }
    }

    private int rowBytes() {
        return type.rowBytes(header.stored().width(), depth);
    }

    private void lookUp(byte[] row, byte[] samples) throws DataFormatException {
        for (int to = 0, bit = 0; to < samples.length; bit += depth) {
            int entry = (row[bit >> 3] >> (8 - depth - (bit & 7)) & ((1 << depth) - 1)) * bands;
            if (entry >= table.length) {
                throw new DataFormatException("a pixel's colour is not in the palette");
            }
            for (int band = 0; band < bands; band++) {
                samples[to++] = table[entry + band];
            }
        }
    }
}
