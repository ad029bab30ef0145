package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.RenderInput;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps idle sandboxes for a while, as starting a JVM costs far more than most pictures. */
final class Sandboxes implements AutoCloseable {
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(20);

    private record Idle(Sandbox sandbox, long sinceNanos) {}

    private final WorkerSettings settings;
    private final Ticker ticker;
    private final ArrayDeque<Idle> idle = new ArrayDeque<>();
    private boolean anyHasStarted;
    private boolean closed;

    Sandboxes(WorkerSettings settings, Ticker ticker) {
        this.settings = settings;
        this.ticker = ticker;
    }

    /** Only a crash of a new child is held against a picture, as an earlier one may have damaged a used child's memory. */
    Rendered render(RenderInput input, List<Recipe> recipes, RunningAttempt run)
            throws RenderException, InterruptedException, Sandbox.NotStartedException {
        Sandbox used = takeIdle();
        if (used != null) {
            try {
                return renderIn(used, input, recipes, run);
            } catch (RenderException e) {
                if (e.kind() != Cause.CRASH || run.stopped()) {
                    throw e;
                }
            }
        }
        return renderIn(new Sandbox(settings), input, recipes, run);
    }

    private Rendered renderIn(Sandbox sandbox, RenderInput input, List<Recipe> recipes, RunningAttempt run)
            throws RenderException, InterruptedException, Sandbox.NotStartedException {
        boolean sound = false;
        try {
            Rendered rendered = sandbox.render(input, recipes, run);
            sound = true;
            return rendered;
        } catch (RenderException e) {
            sound = e.kind() != Cause.CRASH && e.kind() != Cause.WORKER_FAULT;
            throw e;
        } finally {
            giveBack(sandbox, sound && !run.stopped());
        }
    }

    synchronized boolean anyHasStarted() {
        return anyHasStarted;
    }

    private synchronized @Nullable Sandbox takeIdle() {
        for (Idle newest; (newest = idle.pollLast()) != null; ) {
            if (newest.sandbox().alive()) {
                return newest.sandbox();
            }
        }
        return null;
    }

    private synchronized void giveBack(Sandbox sandbox, boolean reusable) {
        anyHasStarted |= sandbox.hasStarted();
        if (reusable && !closed) {
            idle.addLast(new Idle(sandbox, ticker.nanos()));
        } else {
            sandbox.kill();
        }
    }

    synchronized void retireIdle(long now) {
        while (!idle.isEmpty() && (closed || now - idle.getFirst().sinceNanos() > IDLE_NANOS)) {
            idle.removeFirst().sandbox().kill();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        retireIdle(ticker.nanos());
    }
}
