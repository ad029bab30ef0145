package io.renderfarm.api.internal.blender;

/** Blender did not do what it was asked. The message is for users, and has Blender's own last words. */
public final class BlenderException extends Exception {
    private static final long serialVersionUID = 1;

    private final boolean fatal;
    private final String log;

    BlenderException(String message, boolean fatal, String log) {
        super(message);
        this.fatal = fatal;
        this.log = log;
    }

    /** Whether it died or hung, and did not just report an error. */
    public boolean isFatal() {
        return fatal;
    }

    public String log() {
        return log;
    }
}
