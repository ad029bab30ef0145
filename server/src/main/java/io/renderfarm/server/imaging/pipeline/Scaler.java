package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.BlockDecoder;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.PictureSource;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.ScalingStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes a source once and makes every size that a task starts from, upright and in sRGB. */
sealed interface Scaler permits RowScaler, BlockScaler {
    /** What becomes of a picture, which decides how much of a JPEG's detail it is made from. */
    enum Purpose {
        /** It goes straight to a lossy encoder that keeps colour at half its width and height. */
        HALF_CHROMA,
        /** It ends in a lossy output in some other way. */
        LOSSY,
        /** It ends in a lossless output, or may. */
        LOSSLESS
    }

    /**
     * A size that is wanted.
     *
     * @param plan for the upright picture
     */
    record Request(ScalingStep.Plan plan, Purpose purpose) {}

    /** With {@code keepProfile}, every size stays in the source's profile if an output can. */
    static Scaler of(PictureSource source, List<Request> requests, boolean keepProfile) {
        return source instanceof BlockDecoder blocks
                ? new BlockScaler(blocks, requests, keepProfile)
                : new RowScaler((Decoder) source, requests, keepProfile);
    }

    /** What {@link #next} needs at its peak, the decoder included. */
    Footprint footprint();

    /** The profile that the pictures of {@link #next} were left in, or null for sRGB. */
    @Nullable
    ColourProfile keptProfile();

    /** Decodes the next frame and gives a picture for each request, in their order. Equal requests share one. */
    List<Bitmap> next() throws RenderException, InterruptedException;
}
