package io.renderfarm.client.tracker;

import io.renderfarm.api.Format;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Names the file for each source's output, so that one {@link Rendition} serves a whole job. */
@FunctionalInterface
public interface Destination {
    /**
     * The file to write; its folders are made. Called on any thread, and perhaps more than once for a source.
     *
     * @param sourceFormat what the source's content turned out to be; null for a scene, or where it is not yet known
     * @throws IOException to make the image ERRORED, with none of its outputs written
     */
    Path resolve(Source source, @Nullable Format sourceFormat, Format outputFormat) throws IOException;
}
