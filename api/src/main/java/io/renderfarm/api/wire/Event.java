package io.renderfarm.api.wire;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that happened to one attempt on a worker. */
public sealed interface Event extends Serializable {
    long attempt();

    /** What the task needs from the web is on the worker, and it waits for a slot. */
    record Downloaded(long attempt) implements Event {}

    /** The task has a slot. */
    record Started(long attempt) implements Event {}

    /** The source's upright size is known. */
    record Sized(long attempt, int width, int height) implements Event {}

    /** A share of the work, from 0 to 1, is done. */
    record Progress(long attempt, float fraction) implements Event {}

    /** A frame of an animation, counted from 0, is done. */
    record FrameDone(long attempt, int frame) implements Event {}

    /** The task did not run here, through no fault of its own: it was removed, or the worker is leaving. */
    record Returned(long attempt) implements Event {}

    record Failed(long attempt, Cause cause, String reason, ErrorDetail detail) implements Event {
        public Failed(long attempt, Cause cause, String reason) {
            this(attempt, cause, reason, ErrorDetail.NONE);
        }

        public Failed(long attempt, RenderException failure) {
            this(attempt, failure.kind(), failure.reason(), failure.detail());
        }

        public RenderException toException() {
            return new RenderException(cause, reason, detail);
        }
    }

    /**
     * Every recipe has its output, in order.
     *
     * @param sourceFormat null for a scene
     * @param sourceChecksum of the bytes that were decoded, as {@link Checksums#of} gives it; 0 for a scene
     * @param notes what was lost on the way, such as frames, in words that are the same for every such source
     * @param nanos the time in the slot
     */
    record Completed(
            long attempt,
            @Nullable Format sourceFormat,
            long sourceBytes,
            long sourceChecksum,
            List<Output> outputs,
            List<String> notes,
            long nanos)
            implements Event {
        public Completed {
            outputs = List.copyOf(outputs);
            notes = List.copyOf(notes);
        }
    }
}
