package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.List;
import java.util.function.Consumer;

/** Checks scenes and draws their frames. It is thread-safe, and keeps the last few scenes that it has read. */
public final class Scenes {
    private static final int KEPT = 8;

    private final Catalogue filters;
    private final BoundedCache<List<String>, ParsedScene> byNameAndText = new BoundedCache<>(KEPT);

    public Scenes(Catalogue filters) {
        this.filters = filters;
    }

    /**
     * Reads a scene without touching its files.
     *
     * @param name what messages call it
     */
    public SceneInfo check(String name, String text) throws RenderException {
        return scene(name, text).info();
    }

    /** Draws a frame, counted from 1, and hands over notes about it. */
    public Picture render(String text, int frame, StepContext context, Consumer<String> notes) throws RenderException {
        return scene("scene", text).draw(frame, context, notes);
    }

    private synchronized ParsedScene scene(String name, String text) throws RenderException {
        List<String> key = List.of(name, text);
        ParsedScene scene = byNameAndText.get(key);
        if (scene == null) {
            scene = new SceneReader(filters).read(name, text);
            byNameAndText.put(key, scene);
        }
        return scene;
    }
}
