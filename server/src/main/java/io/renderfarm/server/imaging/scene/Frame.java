package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.awt.Rectangle;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The frame that is being drawn.
 *
 * @param time the frame's number less the delays of the layers that it has passed through
 * @param maxPixels of any one picture made on the way
 * @param still the canvas, if the scene has one frame; an animation's text may well leave it
 * @param notes takes what the user should know about the result
 */
record Frame(
        int time,
        Map<String, String> variables,
        StepContext context,
        long maxPixels,
        Optional<Rectangle> still,
        Consumer<String> notes) {
    Frame delayed(int frames) {
        return frames == 0 ? this : new Frame(time - frames, variables, context, maxPixels, still, notes);
    }

    String fill(String template) {
        return Variables.fill(template, variables);
    }

    /** Fills a template in and makes something of it. If that is refused, the message names the template's columns. */
    <T> T use(String template, Function<String, T> maker) {
        String filled = fill(template);
        try {
            return maker.apply(filled);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(Variables.blame(template) + e.getMessage(), e);
        }
    }

    /** The nearest size in whole pixels, unless it is too large to hold. */
    Size size(double width, double height) throws RenderException {
        if (!(Math.max(1, width) * Math.max(1, height) <= maxPixels)) {
            throw new RenderException(
                    Cause.TOO_LARGE,
                    "a layer would be " + Math.round(width) + "x" + Math.round(height)
                            + " pixels, far larger than the canvas");
        }
        return Size.rounded(width, height);
    }

    Picture scale(Picture picture, Size size) throws RenderException {
        return context.scale(picture, ScalingStep.Plan.whole(size));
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
