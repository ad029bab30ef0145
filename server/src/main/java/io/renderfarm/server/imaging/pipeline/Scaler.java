package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.BlockDecoder;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.PictureSource;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.ScalingStep;
import java.util.List;

/** Decodes a source once and makes every size that a task starts from, upright and in sRGB. */
sealed interface Scaler permits RowScaler, BlockScaler {
    /**
     * A size that is wanted.
     *
     * @param plan for the upright picture
     * @param halfChroma whether it goes straight to an encoder that keeps colour at half its width and height
     */
    record Request(ScalingStep.Plan plan, boolean halfChroma) {}

    static Scaler of(PictureSource source, List<Request> requests) {
        return source instanceof BlockDecoder blocks
                ? new BlockScaler(blocks, requests)
                : new RowScaler((Decoder) source, requests);
    }

    /** What {@link #next} needs at its peak, the decoder included. */
    Footprint footprint();

    /** Decodes the next frame and gives a picture for each request, in their order. */
    List<Bitmap> next() throws RenderException, InterruptedException;
}
