package io.renderfarm.api.wire;

/** The worker holds no such session: its lease ended, or it was closed. */
public final class NoSessionException extends Exception {
    private static final long serialVersionUID = 1;

    public NoSessionException(String session) {
        super("session " + session + " has ended");
    }
}
