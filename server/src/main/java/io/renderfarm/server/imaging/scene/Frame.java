package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.List;
import java.util.Map;

/**
 * The frame that is being drawn.
 *
 * @param time the frame's number less the delays of the layers that it has passed through
 * @param maxPixels of any one picture made on the way
 */
record Frame(int time, Map<String, String> variables, StepContext context, long maxPixels) {
    Frame delayed(int frames) {
        return frames == 0 ? this : new Frame(time - frames, variables, context, maxPixels);
    }

    String fill(String template) {
        return Variables.fill(template, variables);
    }

    /** The nearest size in whole pixels, unless it is too large to hold. */
    Size size(double width, double height) throws RenderException {
        if (!(Math.max(1, width) * Math.max(1, height) <= maxPixels)) {
            throw new RenderException(
                    Cause.TOO_LARGE,
                    "a layer would be " + Math.round(width) + "x" + Math.round(height)
                            + " pixels, far larger than the canvas");
        }
        return new Size((int) Math.max(1, Math.round(width)), (int) Math.max(1, Math.round(height)));
    }

    Picture scale(Picture picture, Size size) throws RenderException {
        return picture.size().equals(size) ? picture : context.scale(picture, new ScalingStep.Plan(size, 0, 0, size));
    }

    Picture filter(Picture picture, List<Step> steps) throws RenderException {
        Picture result = picture;
        for (Step step : steps) {
            Size planned = step.outputSize(result.size());
            size(planned.width(), planned.height());
            result = step.apply(result, context);
        }
        return result;
    }
}
