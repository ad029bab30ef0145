package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A recipe's steps, fitted to a source of a known size.
 *
 * @param head what is done while decoding: the first step if it only scales and cuts, else nothing
 * @param largest the largest picture on the way
 * @param result the size of the result, or a bound on it
 */
record Chain(ScalingStep.Plan head, List<Step> rest, Size largest, Size result) {
    /** A step's input and output, and for a blur or the like its working planes. */
    private static final int STEP_BYTES_PER_PIXEL = 24;

    /** Refuses, before any pixel is decoded, a step that does not fit or whose result is over the limit. */
    static Chain of(List<Step> steps, Size source, int frames, Guard guard) throws RenderException {
        ScalingStep.Plan head = ScalingStep.Plan.whole(source);
        List<Step> rest = steps;
        if (!steps.isEmpty() && steps.get(0) instanceof ScalingStep scaling) {
            head = scaling.plan(source);
            rest = steps.subList(1, steps.size());
        }
        Size size = head.kept();
        Size largest = size;
        guard.checkOutput(size, frames);
        for (Step step : rest) {
            size = step.outputSize(size);
            guard.checkOutput(size, frames);
            largest = size.pixels() > largest.pixels() ? size : largest;
        }
        return new Chain(head, rest, largest, size);
    }

    long heapBytes() {
        return rest.isEmpty() ? 0 : STEP_BYTES_PER_PIXEL * largest.pixels();
    }

    /** Where the upright source lies in the result, or null if that is not known. */
    @Nullable
    Geometry geometry() throws RenderException {
        Geometry all = head.geometry();
        Size size = head.kept();
        for (Step step : rest) {
            Geometry next = step.geometry(size);
            if (next == null) {
                return null;
            }
            all = all.then(next);
            size = step.outputSize(size);
        }
        return all;
    }

    /** Applies the steps after the head. */
    Bitmap apply(Bitmap scaled, StepContext context) throws RenderException, InterruptedException {
        Bitmap picture = scaled;
        for (Step step : rest) {
            Decoder.checkInterrupt();
            picture = step.apply(picture.picture(), context);
        }
        return picture;
    }
}
