package io.renderfarm.server.imaging.picture;

import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One filter with its arguments checked. It holds no state of a task, so slots share it. */
public interface Step {
    /** The size of the result, or an upper bound where it depends on the pixels. Refuses a size that it cannot take. */
    default Size outputSize(Size input) throws RenderException {
        return input;
    }

    /** Where the input's content lies in the result, or null if that depends on the pixels or is no rectangle. */
    default @Nullable Geometry geometry(Size input) throws RenderException {
        return Geometry.SAME;
    }

    /** The files that it reads. */
    default List<Asset> assets() {
        return List.of();
    }

    /** Makes the result, leaving the input unchanged. */
    Picture apply(Picture input, StepContext context) throws RenderException;
}
