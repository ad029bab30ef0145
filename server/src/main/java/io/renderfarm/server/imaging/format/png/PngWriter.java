package io.renderfarm.server.imaging.format.png;

import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.Deflater;

/** Writes a PNG, a band of rows at a time. */
public final class PngWriter implements Closeable {
    /** Stands for no choice of effort, which leaves it to the size of the picture. */
    public static final int USUAL_EFFORT = -1;

    private static final long SIGNATURE = 0x89504e470d0a1a0aL;
    private static final int CHUNK_BYTES = 1 << 16;
    private static final int LEVEL = 6;

    /** From this length on, a photo gets the quickest level: half the time, for a few percent more bytes. */
    private static final int LARGE_BYTES = 1 << 19;

    /** What shrinks this much even at the quickest level is a drawing, where more effort costs little and gains much. */
    private static final int DRAWING_RATIO = 8;

    private final OutputStream out;
    private final PixelLayout layout;
    private final boolean whole;

    /** Every filtered row if libdeflate takes them at once, and otherwise the latest. */
    private final byte[] filtered;

    private final int effort;
    private final Deflater deflater;
    private final byte[] compressed;
    private int compressedLength;
    private byte[] row;
    private byte[] above;
    private int rows;

    /** Begins a picture of any colours with alpha, for a caller who never has all of it. */
    public PngWriter(OutputStream out, Size size) throws IOException {
        this(out, size, PixelLayout.RGBA, USUAL_EFFORT);
    }

    private PngWriter(OutputStream out, Size size, PixelLayout layout, int effort) throws IOException {
        this.effort = effort;
        deflater = new Deflater(effort == USUAL_EFFORT ? LEVEL : Math.max(1, effort));
        this.out = out;
        this.layout = layout;
        row = new byte[layout.type().rowBytes(size.width(), layout.depth())];
        above = new byte[row.length];
        long total = (row.length + 1L) * size.height();
        whole = Libdeflate.takes(total);
        filtered = new byte[whole ? (int) total : row.length + 1];
        compressed = new byte[(int) Math.min(CHUNK_BYTES, total + 64)];
        out.write(ByteBuffer.allocate(8).putLong(SIGNATURE).array());
        ByteBuffer header = ByteBuffer.allocate(13).putInt(size.width()).putInt(size.height());
        header.put((byte) layout.depth()).put((byte) layout.type().number);
        out.write(PngChunk.bytes("IHDR", header.array()));
        layout.writePalette(out);
    }

    /** Comes before the first row. */
    public void setDensity(Density density) throws IOException {
        int perMetre = density.pixelsPerMetre();
        out.write(PngChunk.bytes(
                "pHYs",
                ByteBuffer.allocate(9)
                        .putInt(perMetre)
                        .putInt(perMetre)
                        .put((byte) 1)
                        .array()));
    }

    /** A whole file, at an effort from 0 to 9, with one channel if the picture is gray and a palette if its colours fit one. */
    public static byte[] write(Picture picture, int effort) throws InterruptedException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try {
            PngWriter writer = new PngWriter(file, picture.size(), PixelLayout.of(picture), effort);
            writer.add(picture);
            writer.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toByteArray();
    }

    /** Adds the next rows. */
    public void add(Picture band) throws IOException, InterruptedException {
        int step = layout.type().samples;
        for (int y = 0; y < band.height(); y++) {
            Decoder.checkInterrupt();
            layout.pack(band, y, row);
            RowFilter filter = layout.isFiltered() ? RowFilter.best(row, above, step) : RowFilter.NONE;
            filter.apply(row, above, step, filtered, whole ? rows++ * (row.length + 1) : 0);
            if (!whole) {
                deflater.setInput(filtered);
                while (!deflater.needsInput()) {
                    deflate();
                }
            }
            byte[] spare = above;
            above = row;
            row = spare;
        }
    }

    /** Ends the file and leaves the stream open. */
    @Override
    public void close() throws IOException {
        if (whole) {
            out.write(PngChunk.bytes("IDAT", deflateWhole()));
        } else {
            deflater.finish();
            while (!deflater.finished()) {
                deflate();
            }
        }
        deflater.end();
        out.write(PngChunk.bytes("IEND", new byte[0]));
    }

    /** libdeflate's levels go on to 12. */
    private byte[] deflateWhole() {
        if (effort != USUAL_EFFORT) {
            return Libdeflate.deflate(filtered, effort > 7 ? 2 * effort - 6 : Math.max(1, effort));
        }
        if (layout.isFiltered() && filtered.length >= LARGE_BYTES) {
            byte[] quick = Libdeflate.deflate(filtered, 1);
            if (quick.length > filtered.length / DRAWING_RATIO) {
                return quick;
            }
        }
        return Libdeflate.deflate(filtered, LEVEL);
    }

    private void deflate() throws IOException {
        compressedLength += deflater.deflate(compressed, compressedLength, compressed.length - compressedLength);
        if (compressedLength == compressed.length || deflater.finished()) {
            out.write(PngChunk.bytes("IDAT", Arrays.copyOf(compressed, compressedLength)));
            compressedLength = 0;
        }
    }
}
