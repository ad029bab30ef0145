package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Output;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outputs of one source, in the order of its recipes.
 *
 * @param sourceFormat null for a scene
 * @param sourceChecksum of the bytes that were decoded; 0 for a scene
 * @param notes what was lost on the way, such as frames, in words that are the same for every such source
 */
public record Rendered(@Nullable Format sourceFormat, long sourceChecksum, List<Output> outputs, List<String> notes)
        implements Serializable {
    public Rendered withSourceChecksum(long checksum) {
        return new Rendered(sourceFormat, checksum, outputs, notes);
    }
}
