package io.renderfarm.client.tracker;

/** A rendition or scene cannot be rendered: it is wrong, a file that it names is missing, or no worker can do it. */
public final class RefusedException extends Exception {
    private static final long serialVersionUID = 1;

    RefusedException(String message, Throwable cause) {
        super(message, cause);
    }
}
