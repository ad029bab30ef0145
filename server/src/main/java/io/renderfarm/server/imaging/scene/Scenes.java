package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.StepContext;

/** Checks scenes and draws their frames. */
public final class Scenes {
    public Scenes(Catalogue filters) {}

    public SceneInfo check(String name, String text) throws RenderException {
        throw new RenderException(Cause.UNSUPPORTED, "this worker cannot draw scenes");
    }

    public Picture render(String text, int frame, StepContext context) throws RenderException {
        throw new RenderException(Cause.UNSUPPORTED, "this worker cannot draw scenes");
    }
}
