package io.renderfarm.server.worker;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.server.imaging.pipeline.RenderHost;
import io.renderfarm.server.imaging.pipeline.Rendered;
import io.renderfarm.server.worker.storage.Payloads;
import io.renderfarm.server.worker.storage.Storage;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one attempt in a slot: opens its source, renders it and hands the results over. It always ends in an event. */
record AttemptRunner(
        String worker,
        Isolation isolation,
        BlendFrames blendFrames,
        Storage storage,
        MemoryBudget memory,
        WorkerCounts counts,
        OwnFaults faults)
        implements Slots.Runner {
    private static final Logger LOG = LoggerFactory.getLogger(AttemptRunner.class);

    @Override
    public RunningAttempt prepare(HeldAttempt attempt, Ticker ticker) {
        return new RunningAttempt(attempt, memory.grant(), storage.assets(), isolation, counts, ticker);
    }

    @Override
    public Event run(RunningAttempt run) {
        HeldAttempt attempt = run.attempt;
        try (MemoryBudget.Grant held = run.memory) {
            if (attempt.request.source() instanceof Payload.BlendFrame frame) {
                prepareUploads(attempt);
                return completed(run, 0, blendFrames.render(frame, run));
            }
            try (Payloads.Opened source = attempt.open(storage.sources())) {
                run.spent(RenderHost.Stage.FETCH, run.nanos());
                prepareUploads(attempt);
                return completed(run, source.size(), isolation.render(source.input(), attempt.request.recipes(), run));
            }
        } catch (RenderException e) {
            LOG.debug("{} failed on {}: {}", attempt, worker, Printable.of(e.reason()));
            return run.stopped() ? new Event.Failed(attempt.number(), e) : faults.failed(attempt, e);
        } catch (InterruptedException | RuntimeException | Error e) {
            // Errors too: a plug-in's StackOverflowError or LinkageError must cost one task, not the slot.
            if (!run.stopped()) {
                LOG.warn("{} failed on {}: {}", attempt, worker, Printable.of(e.toString()));
                LOG.debug("it was thrown here", e);
            }
            return new Event.Failed(attempt.number(), Cause.WORKER_FAULT, e.toString());
        }
    }

    private Event completed(RunningAttempt run, long sourceBytes, Rendered rendered) throws RenderException {
        List<Output> outputs = handOver(run.attempt.request.recipes(), rendered.outputs());
        long nanos = run.nanos();
        LOG.debug("{} done on {} in {} ms", run.attempt, worker, nanos / 1_000_000);
        return new Event.Completed(
                run.attempt.number(),
                rendered.sourceFormat(),
                sourceBytes,
                rendered.sourceChecksum(),
                outputs,
                rendered.notes(),
                nanos);
    }

    /** Refuses a result that may not be uploaded, and waits while earlier results for a slow bucket fill the heap. */
    private void prepareUploads(HeldAttempt attempt) throws RenderException, InterruptedException {
        for (Recipe recipe : attempt.request.recipes()) {
            if (recipe.isUploaded()) {
                storage.checkWritable(recipe.route());
                attempt.session.awaitRoomForResults(Runtime.getRuntime().maxMemory() / 8);
            }
        }
    }

    private List<Output> handOver(List<Recipe> recipes, List<Output> files) throws RenderException {
        List<Output> outputs = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            Output output = files.get(i);
            if (recipes.get(i).route() instanceof ResultRoute.SharedDisk shared) {
                storage.roots().write(shared.path(), requireNonNull(output.bytes()));
                outputs.add(output.withoutBytes());
            } else {
                outputs.add(output);
            }
        }
        return outputs;
    }
}
