package io.renderfarm.client.tracker;

import io.renderfarm.api.Format;
import java.io.IOException;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Names the object in a bucket for each source's output, so that one {@link Rendition} serves a whole job. */
@FunctionalInterface
public interface BucketDestination {
    /**
     * The object to write, as {@code s3://BUCKET/KEY} with the key escaped as a URI's path is. Called on any thread, and
     * more than once for a source.
     *
     * @param sourceFormat what the source's content turned out to be; null for a scene, or where it is not yet known
     * @throws IOException to make the image ERRORED, with none of its outputs written
     */
    URI resolve(Source source, @Nullable Format sourceFormat, Format outputFormat) throws IOException;
}
