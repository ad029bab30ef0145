package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;

/** A decoder gave up on a file without a clear verdict, so another may try. */
public final class UndecodableException extends RenderException {
    private static final long serialVersionUID = 1;

    public UndecodableException(Format format, String decoder, String detail) {
        super(
                Cause.BAD_INPUT,
                "the " + format + " file is truncated or damaged, or of a kind that " + decoder + " cannot read"
                        + (detail.isEmpty() ? "" : " (" + detail + ")"));
    }

    /** The failure once no decoder is left. Unlike this class, it is known to clients. */
    public RenderException asVerdict() {
        return new RenderException(kind(), reason());
    }
}
