package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.PictureSource;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import java.util.List;

/** Lets tests in other packages run one decoder. */
public final class ScalerAccess {
    private ScalerAccess() {}

    public static Picture decode(PictureSource source, Size size) throws RenderException, InterruptedException {
        return Scaler.of(source, List.of(new Scaler.Request(ScalingStep.Plan.whole(size), Scaler.Purpose.LOSSY)), false)
                .next()
                .get(0)
                .picture();
    }
}
