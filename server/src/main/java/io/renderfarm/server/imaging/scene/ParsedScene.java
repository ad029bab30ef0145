package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.server.imaging.filter.Surface;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.StepContext;
import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** A scene that has been read and checked. It is immutable, so slots share it. */
record ParsedScene(SceneInfo info, Optional<Paints.Fill> background, Group layers) {
    private static final long LEAST_ROOM = 32_000_000;

    Picture draw(int number, StepContext context, Consumer<String> notes) throws RenderException {
        if (number < 1 || number > info.frames()) {
            throw new RenderException(
                    Cause.BAD_INPUT, "the scene has frames 1 to " + info.frames() + ", not " + number);
        }
        Map<String, String> variables = new HashMap<>(context.variables());
        variables.put(SceneReferences.FRAME, Integer.toString(number));
        Rectangle canvas = new Rectangle(info.width(), info.height());
        Frame frame = new Frame(
                number,
                variables,
                context,
                Math.max(LEAST_ROOM, 4L * info.width() * info.height()),
                info.frames() == 1 ? Optional.of(canvas) : Optional.empty(),
                notes);
        Surface surface = new Surface(canvas);
        try {
            background.ifPresent(fill -> surface.fill(canvas, fill.at(frame, canvas), new AffineTransform()));
        } catch (IllegalArgumentException e) {
            throw new RenderException(Cause.BAD_INPUT, "background: " + e.getMessage());
        }
        layers.at(frame).draw(surface, new AffineTransform());
        return surface.picture().trimAlpha();
    }
}
