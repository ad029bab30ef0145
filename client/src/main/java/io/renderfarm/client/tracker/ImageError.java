package io.renderfarm.client.tracker;

import io.renderfarm.api.Cause;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Why an image is {@code ERRORED}. */
public final class ImageError {
    private final Source source;
    private final int id;
    private final Cause cause;
    private final String reason;
    private final @Nullable String worker;
    private final @Nullable String log;

    ImageError(Source source, int id, Cause cause, String reason, @Nullable String worker, @Nullable String log) {
        this.source = source;
        this.id = id;
        this.cause = cause;
        this.reason = reason;
        this.worker = worker;
        this.log = log;
    }

    /** The source, as it was added. */
    public Source source() {
        return source;
    }

    /** The image's group. */
    public int id() {
        return id;
    }

    /** The kind of failure. */
    public Cause cause() {
        return cause;
    }

    /** The failure in plain words, which may change between releases. */
    public String reason() {
        return reason;
    }

    /** The name of the worker that had the last attempt, if any had one. */
    public Optional<String> worker() {
        return Optional.ofNullable(worker);
    }

    /** The last lines that Blender printed, if it failed on this frame of a .blend file. */
    public Optional<String> log() {
        return Optional.ofNullable(log);
    }

    @Override
    public String toString() {
        return source.name() + ": " + reason;
    }
}
