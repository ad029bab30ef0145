package io.renderfarm.client.tracker;

import java.io.IOException;

/** No registry answered, or it had no usable worker, in the time allowed. The message says which and what to start. */
public final class FarmUnavailableException extends IOException {
    private static final long serialVersionUID = 1;

    FarmUnavailableException(String message) {
        super(message);
    }
}
