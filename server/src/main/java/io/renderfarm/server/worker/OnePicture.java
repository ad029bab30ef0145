package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.NoSessionException;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import java.util.List;
import java.util.Map;

/** Renders one picture within one call, in a session of its own. */
final class OnePicture {
    private OnePicture() {}

    static byte[] apply(Worker worker, Sessions sessions, byte[] picture, Recipe recipe) throws RenderException {
        String name = "apply-" + Identity.fresh();
        worker.open(name, name, JobTerms.ORDINARY);
        try {
            worker.add(
                    name,
                    List.of(new Attempt(
                            1,
                            0,
                            "(bytes)",
                            Payload.Inline.of(picture),
                            List.of(recipe),
                            Map.of(),
                            Engine.AUTO,
                            60_000,
                            false,
                            false)));
            while (!worker.waitFor(name, null, Long.MAX_VALUE)) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new RenderException(Cause.WORKER_FAULT, "interrupted");
                }
            }
            byte[] result = sessions.get(name).result(1, 0);
            if (result != null) {
                return result;
            }
            throw worker.errors(name, null).stream()
                    .findFirst()
                    .map(Event.Failed::toException)
                    .orElseGet(() -> new RenderException(Cause.WORKER_FAULT, "the worker is leaving"));
        } catch (NoSessionException e) {
            throw new RenderException(Cause.WORKER_FAULT, "the worker has stopped");
        } finally {
            sessions.close(name);
        }
    }
}
