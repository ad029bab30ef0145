package io.renderfarm.server.imaging;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.PictureSource;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.UndecodableException;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.jpeg.read.JpegReader;
import io.renderfarm.server.imaging.format.png.PngReader;
import io.renderfarm.server.imaging.imageio.JavaEngine;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.pipeline.ScalerAccess;
import io.renderfarm.server.imaging.resample.Lanczos;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Decodes a file with one chosen decoder, where the renderer would try one after another. */
final class Decodings {
    interface Decoding {
        Picture run() throws RenderException, InterruptedException;
    }

    private Decodings() {}

    static Picture byOwn(byte[] bytes, Size size) throws RenderException, InterruptedException {
        PictureFile file = Parsers.parse(ByteBuffer.wrap(bytes));
        Optional<? extends PictureSource> own =
                file instanceof JpegFile jpeg ? JpegReader.open(jpeg) : PngReader.open(file);
        return ScalerAccess.decode(own.orElseThrow(() -> new UndecodableException(file.format(), "ours", "")), size);
    }

    static Picture byEngine(byte[] bytes, Size size) throws RenderException, InterruptedException {
        return ScalerAccess.decode(new JavaEngine().open(Parsers.parse(ByteBuffer.wrap(bytes))), size);
    }

    static Picture scaled(Picture picture, Size size) {
        return Lanczos.scale(picture, ScalingStep.Plan.whole(size));
    }

    /** Empty if the file is refused. */
    static Optional<Picture> attempt(Decoding decoding) throws InterruptedException {
        try {
            return Optional.of(decoding.run());
        } catch (RenderException e) {
            return Optional.empty();
        }
    }
}
