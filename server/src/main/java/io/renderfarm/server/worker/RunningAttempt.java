package io.renderfarm.server.worker;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.pipeline.RenderHost;
import io.renderfarm.server.worker.storage.AssetCache;
import org.jspecify.annotations.Nullable;

/** An attempt while it has a slot: what the renderer calls back, and what the watchdog stops. */
final class RunningAttempt implements RenderHost {
    /** Progress is passed on in steps of at least this, so that a chatty decoder cannot flood the client. */
    private static final float PROGRESS_STEP = 0.05f;

    final HeldAttempt attempt;
    final MemoryBudget.Grant memory;

    private final AssetCache assets;
    private final Isolation isolation;
    private final WorkerCounts counts;
    private final Thread thread = Thread.currentThread();
    private final Ticker ticker;
    private final long startNanos;
    private volatile long deadlineFromNanos;
    private volatile boolean waitingForMemory;
    private volatile @Nullable Long stoppedNanos;
    private volatile Runnable onStop = () -> {};
    private float reported;
    private volatile float furthest;
    private boolean hasReadAnAsset;

    RunningAttempt(
            HeldAttempt attempt,
            MemoryBudget.Grant memory,
            AssetCache assets,
            Isolation isolation,
            WorkerCounts counts,
            Ticker ticker) {
        this.attempt = attempt;
        this.memory = memory;
        this.assets = assets;
        this.isolation = isolation;
        this.counts = counts;
        this.ticker = ticker;
        startNanos = ticker.nanos();
        deadlineFromNanos = startNanos;
    }

    long nanos() {
        return ticker.nanos() - startNanos;
    }

    boolean overdue(long now) {
        return stoppedNanos == null
                && !waitingForMemory
                && (now - deadlineFromNanos) / 1_000_000 > attempt.request.deadlineMillis();
    }

    /** Starts the deadline again, after a wait that was not the picture's doing. */
    void restartDeadline() {
        deadlineFromNanos = ticker.nanos();
    }

    /** Names what else must happen to stop this run, for work that an interrupt does not reach. */
    void onStop(Runnable action) {
        onStop = action;
        if (stopped()) {
            action.run();
        }
    }

    void stop() {
        stoppedNanos = ticker.nanos();
        thread.interrupt();
        onStop.run();
    }

    boolean stopped() {
        return stoppedNanos != null;
    }

    long ignoredStopFor(long now) {
        Long since = stoppedNanos;
        return since == null ? 0 : now - since;
    }

    /** Gives up on the thread. Its memory is written off too, or every task behind it could wait for ever. */
    void abandon() {
        memory.close();
    }

    /** How far it is, if it is a frame of a .blend file. */
    @Nullable
    Integer framePercent() {
        return attempt.takesAllSlots() ? Integer.valueOf((int) (100 * furthest)) : null;
    }

    boolean hasReadAnAsset() {
        return hasReadAnAsset;
    }

    @Override
    public byte[] asset(String hash) throws RenderException {
        hasReadAnAsset = true;
        return assets.read(hash);
    }

    @Override
    public void beforeNativeDecoder(Format format) {
        isolation.beforeNativeDecoder(format);
    }

    @Override
    public void admit(long heapBytes, long nativeBytes) throws RenderException, InterruptedException {
        waitingForMemory = true;
        try {
            // A render that starts over on the other engine asks again; waiting while holding memory could deadlock.
            memory.close();
            memory.take(heapBytes, nativeBytes);
        } finally {
            restartDeadline();
            waitingForMemory = false;
        }
    }

    @Override
    public void sized(int width, int height) {
        attempt.session.note(attempt, new Event.Sized(attempt.number(), width, height));
    }

    @Override
    public void progress(float fraction) {
        furthest = Math.max(furthest, fraction);
        if (fraction >= reported + PROGRESS_STEP) {
            reported = fraction;
            attempt.session.note(attempt, new Event.Progress(attempt.number(), fraction));
        }
    }

    @Override
    public void frameDone(int frame) {
        attempt.session.note(attempt, new Event.FrameDone(attempt.number(), frame));
    }

    @Override
    public void spent(Stage stage, long nanos) {
        counts.spent(stage, nanos);
    }
}
