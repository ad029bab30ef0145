package io.renderfarm.bench.loops;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.BlockDecoder;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.jpeg.read.JpegReader;
import io.renderfarm.server.imaging.format.jpeg.write.JpegWriter;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.Collections;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Reading a JPEG's Huffman codes. */
public class JpegReadingLoops extends PixelLoops {
    /** How many are kept along each side of a block. */
    @Param({"1", "2", "8"})
    public int frequencies;

    @Param({"false", "true"})
    public boolean progressive;

    private byte[] file = {};

    @Setup
    public void encode() throws InterruptedException {
        file = JpegWriter.write(photo(false), 89, progressive);
    }

    @Benchmark
    public void read(Blackhole hole) throws RenderException, InterruptedException {
        BlockDecoder reader =
                JpegReader.open(JpegFile.parse(ByteBuffer.wrap(file))).orElseThrow();
        BlockDecoder.BlockSink sink = (coefficients, offset, stride) -> hole.consume(coefficients);
        reader.decode(Collections.nCopies(3, new Size(frequencies, frequencies)), 1, Collections.nCopies(3, sink));
    }
}
