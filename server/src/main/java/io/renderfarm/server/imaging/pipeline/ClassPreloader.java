package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.jpeg.read.JpegReader;
import io.renderfarm.server.imaging.format.jpeg.write.JpegWriter;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Scales a tiny JPEG while a job is being planned, so that the first photo finds its classes loaded and linked. */
public final class ClassPreloader {
    private static final int SIDE = 16;

    private ClassPreloader() {}

    public static void run() throws RenderException, InterruptedException {
        int[] red = new int[SIDE * SIDE];
        Arrays.fill(red, 0xffff0000);
        byte[] jpeg = JpegWriter.write(new Picture(SIDE, SIDE, red, false), 85, false);
        Scaler.Request half =
                new Scaler.Request(ScalingStep.Plan.whole(new Size(SIDE / 2, SIDE / 2)), Scaler.Purpose.HALF_CHROMA);
        JpegFile file = (JpegFile) Parsers.parse(ByteBuffer.wrap(jpeg));
        Scaler.of(JpegReader.open(file).orElseThrow(), List.of(half), false).next();
    }
}
