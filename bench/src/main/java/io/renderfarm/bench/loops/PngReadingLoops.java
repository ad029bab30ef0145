package io.renderfarm.bench.loops;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.RowSink;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.format.png.PngChunk;
import io.renderfarm.server.imaging.format.png.PngReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Undoing one of PNG's row filters. The data is stored without compression, so inflating it is only a copy. */
public class PngReadingLoops extends PixelLoops {
    /** Sub, up, average and Paeth. */
    @Param({"1", "2", "3", "4"})
    public int filter;

    @Param({"3", "4"})
    public int channels;

    private byte[] file = {};

    @Setup
    public void encode() throws IOException {
        Random random = new Random(1);
        ByteArrayOutputStream rows = new ByteArrayOutputStream();
        try (DeflaterOutputStream out = new DeflaterOutputStream(rows, new Deflater(Deflater.NO_COMPRESSION))) {
            byte[] row = new byte[1 + channels * SIZE.width()];
            for (int y = 0; y < SIZE.height(); y++) {
                for (int i = 0; i < row.length; i++) {
                    row[i] = (byte) (i == 0 ? filter : random.nextInt(7) - 3);
                }
                out.write(row);
            }
        }
        ByteBuffer header = ByteBuffer.allocate(13).putInt(SIZE.width()).putInt(SIZE.height());
        header.put((byte) 8).put((byte) (channels == 3 ? 2 : 6));
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        png.writeBytes("\211PNG\r\n\032\n".getBytes(StandardCharsets.ISO_8859_1));
        png.writeBytes(PngChunk.bytes("IHDR", header.array()));
        png.writeBytes(PngChunk.bytes("IDAT", rows.toByteArray()));
        png.writeBytes(PngChunk.bytes("IEND", new byte[0]));
        file = png.toByteArray();
    }

    @Benchmark
    public void read(Blackhole hole) throws RenderException, InterruptedException {
        PngReader.open(Parsers.parse(ByteBuffer.wrap(file))).orElseThrow().next(SIZE, new Discarding(hole));
    }

    private record Discarding(Blackhole hole) implements RowSink {
        @Override
        public void begin(Grid grid) {}

        @Override
        public void add(int[] argb, int offset) {
            hole.consume(argb);
        }

        @Override
        public void addRgb(byte[] rgb, int offset) {
            hole.consume(rgb);
        }
    }
}
