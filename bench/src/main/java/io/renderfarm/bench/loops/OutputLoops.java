package io.renderfarm.bench.loops;

import io.renderfarm.server.imaging.format.jpeg.write.JpegWriter;
import io.renderfarm.server.imaging.format.png.PngWriter;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Planes;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.resample.Lanczos;
import org.openjdk.jmh.annotations.Benchmark;

/** Resampling pixels, converting their colours and encoding them. */
public class OutputLoops extends PixelLoops {
    private static final ScalingStep.Plan THIRD = ScalingStep.Plan.whole(new Size(SIZE.width() / 3, SIZE.height() / 3));

    private final Picture opaque = photo(false);
    private final Picture translucent = photo(true);
    private final Planes halvedChroma = Planes.of(opaque, true);
    private final Planes fullChroma = Planes.of(opaque, false);

    @Benchmark
    public Picture resample() {
        return Lanczos.scale(opaque, THIRD);
    }

    @Benchmark
    public Picture resampleWithAlpha() {
        return Lanczos.scale(translucent, THIRD);
    }

    @Benchmark
    public Planes toLumaAndChroma() {
        return Planes.of(opaque, true);
    }

    @Benchmark
    public Picture toRgb() {
        return fullChroma.picture();
    }

    @Benchmark
    public byte[] writeJpeg() throws InterruptedException {
        return JpegWriter.write(halvedChroma, 85, false);
    }

    /** At the least effort, which leaves the most time to the row filters. */
    @Benchmark
    public byte[] writePng() throws InterruptedException {
        return PngWriter.write(opaque, 1);
    }
}
