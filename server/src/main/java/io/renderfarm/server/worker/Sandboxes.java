package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.RenderInput;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;

/** Keeps idle sandboxes for a while, as starting a JVM costs far more than most pictures. */
final class Sandboxes implements AutoCloseable {
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(20);

    private record Idle(Sandbox sandbox, long sinceNanos) {}

    private final WorkerSettings settings;
    private final ArrayDeque<Idle> idle = new ArrayDeque<>();
    private boolean closed;

    Sandboxes(WorkerSettings settings) {
        this.settings = settings;
    }

    Rendered render(RenderInput input, RunningAttempt run) throws RenderException, InterruptedException {
        Sandbox sandbox = take();
        boolean sound = false;
        try {
            Rendered rendered = sandbox.render(input, run);
            sound = true;
            return rendered;
        } catch (RenderException e) {
            sound = e.kind() != Cause.CRASH && e.kind() != Cause.WORKER_FAULT;
            throw e;
        } finally {
            giveBack(sandbox, sound && !run.stopped());
        }
    }

    private Sandbox take() throws RenderException {
        synchronized (this) {
            for (Idle newest; (newest = idle.pollLast()) != null; ) {
                if (newest.sandbox().alive()) {
                    return newest.sandbox();
                }
            }
        }
        try {
            return new Sandbox(settings);
        } catch (IOException e) {
            throw new RenderException(Cause.WORKER_FAULT, "the worker cannot start a child process: " + Reasons.of(e));
        }
    }

    private synchronized void giveBack(Sandbox sandbox, boolean reusable) {
        if (reusable && !closed) {
            idle.addLast(new Idle(sandbox, System.nanoTime()));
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
        retireIdle(System.nanoTime());
    }
}
