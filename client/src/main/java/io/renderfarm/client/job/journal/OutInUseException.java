package io.renderfarm.client.job.journal;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Another job holds the lock of the output folder. */
public final class OutInUseException extends IOException {
    private final @Nullable String job;

    OutInUseException(String message, @Nullable String job) {
        super(message);
        this.job = job;
    }

    /** That job's name, or null if it has not begun to render. */
    public @Nullable String job() {
        return job;
    }
}
