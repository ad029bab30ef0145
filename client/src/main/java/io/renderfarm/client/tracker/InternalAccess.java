package io.renderfarm.client.tracker;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Internal;
import io.renderfarm.api.wire.EncoderSettings;
import org.jspecify.annotations.Nullable;

/**
 * Lets renderfarm's own jobs hand internal values to the tracker. It is not part of the supported API.
 *
 * @hidden
 */
@Internal
public final class InternalAccess {
    private InternalAccess() {}

    public static Rendition encoded(Rendition rendition, @Nullable Format format, EncoderSettings encoder) {
        return rendition.encoded(format, encoder);
    }
}
