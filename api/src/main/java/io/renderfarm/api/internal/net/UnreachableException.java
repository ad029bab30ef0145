package io.renderfarm.api.internal.net;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A registry or worker could not be used. The message names the address, the cause and what to do. */
public final class UnreachableException extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean permanent;

    UnreachableException(String message, boolean permanent, @Nullable Throwable cause) {
        super(message, cause);
        this.permanent = permanent;
    }

    /** Whether waiting cannot help: the peer is there, but its credentials or its release do not match. */
    public boolean permanent() {
        return permanent;
    }
}
