package io.renderfarm.api.wire;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Secrets;

/** A failure with a cause and a detail for code, and a message for users. */
public class RenderException extends Exception {
    private static final long serialVersionUID = 1;

    private final Cause kind;
    private final ErrorDetail detail;

    /** Takes a plain reason that starts in lower case. Whoever reports it adds the source's name. */
    public RenderException(Cause kind, String reason) {
        this(kind, reason, ErrorDetail.NONE);
    }

    public RenderException(Cause kind, String reason, ErrorDetail detail) {
        super(Secrets.hide(reason));
        this.kind = kind;
        this.detail = detail;
    }

    /** The same failure, with words such as {@code "page 2: "} before its reason. */
    public RenderException prefixed(String subject) {
        return new RenderException(kind, subject + reason(), detail);
    }

    public RenderException with(ErrorDetail other) {
        return new RenderException(kind, reason(), other);
    }

    public Cause kind() {
        return kind;
    }

    public ErrorDetail detail() {
        return detail;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
