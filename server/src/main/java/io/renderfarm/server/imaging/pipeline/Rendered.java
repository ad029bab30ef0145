package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.Format;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outputs of one source, in the order of its recipes.
 *
 * @param sourceFormat null for a scene
 * @param notes what was lost on the way, such as frames, in words that are the same for every such source
 */
public record Rendered(@Nullable Format sourceFormat, List<Encoded> outputs, List<String> notes) {
    /** One file's content. */
    public record Encoded(Format format, int width, int height, byte[] bytes) {}
}
