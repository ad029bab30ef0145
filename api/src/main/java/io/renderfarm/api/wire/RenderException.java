package io.renderfarm.api.wire;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Secrets;

/** A failure whose message is written for users. */
public class RenderException extends Exception {
    private static final long serialVersionUID = 1;

    private final Cause kind;

    /** Takes a plain reason that starts in lower case. Whoever reports it adds the source's name. */
    public RenderException(Cause kind, String reason) {
        super(Secrets.hide(reason));
        this.kind = kind;
    }

    public Cause kind() {
        return kind;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
