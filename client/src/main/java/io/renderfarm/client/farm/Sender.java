package io.renderfarm.client.farm;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.client.farm.schedule.Assignment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** Sends one worker its tasks, recalls and releases, in batches and in order, so that no recall overtakes its task. */
final class Sender {
    private static final int BATCH_BYTES = 2 << 20;

    /** Releases are sent after each batch of tasks. With no task to send, they wait for this many or for a heartbeat. */
    private static final int RELEASE_BATCH = 64;

    private final Channel channel;
    private final Stager stager;
    private final Consumer<Event> report;
    private final List<Attempt> staged = new ArrayList<>();
    private long stagedBytes;

    /** The attempts that the worker has not been told of, including those being staged. */
    private final Map<Long, Assignment<FarmTask>> unsent = new LinkedHashMap<>();

    private final List<Long> recalls = new ArrayList<>();
    private final List<Long> aborts = new ArrayList<>();
    private final List<Long> releases = new ArrayList<>();

    /** {@code report} takes the outcome of an attempt that never reached the worker. */
    Sender(Channel channel, Stager stager, Consumer<Event> report) {
        this.channel = channel;
        this.stager = stager;
        this.report = report;
    }

    synchronized void send(Assignment<FarmTask> attempt) {
        unsent.put(attempt.number(), attempt);
        notifyAll();
    }

    void recall(long attempt, boolean abort) {
        synchronized (this) {
            if (unsent.remove(attempt) == null) {
                (abort ? aborts : recalls).add(attempt);
                notifyAll();
                return;
            }
        }
        report.accept(new Event.Returned(attempt));
    }

    synchronized void release(long attempt) {
        releases.add(attempt);
        if (releases.size() == RELEASE_BATCH) {
            notifyAll();
        }
    }

    /** Runs until the channel closes. */
    void run() throws Channel.LostException, RenderException, InterruptedException {
        while (!channel.closed().isDone()) {
            List<Assignment<FarmTask>> batch = awaitWork();
            stager.newBatch();
            for (Assignment<FarmTask> attempt : batch) {
                stage(attempt);
            }
            flush();
            List<Long> over = take(releases);
            if (!over.isEmpty()) {
                channel.run((worker, session) -> worker.release(session, over));
            }
        }
    }

    private synchronized List<Assignment<FarmTask>> awaitWork() throws InterruptedException {
        long end = System.nanoTime() + Protocol.HEARTBEAT.toNanos();
        while (unsent.isEmpty()
                && recalls.isEmpty()
                && aborts.isEmpty()
                && releases.size() < RELEASE_BATCH
                && end - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        return List.copyOf(unsent.values());
    }

    private void stage(Assignment<FarmTask> attempt) throws Channel.LostException, RenderException {
        if (!wanted(attempt)) {
            return;
        }
        try {
            Attempt ready = stager.stage(attempt, () -> {
                flush();
                return wanted(attempt);
            });
            staged.add(ready);
            stagedBytes += ready.source() instanceof Payload.Inline inline ? inline.bytes().length : 0;
        } catch (RenderException | RuntimeException e) {
            synchronized (this) {
                unsent.remove(attempt.number());
            }
            if (e instanceof RenderException refusal && refusal.kind() == Cause.BAD_INPUT) {
                attempt.markUnreadable();
            }
            report.accept(failure(attempt.number(), e));
        }
        if (stagedBytes >= BATCH_BYTES) {
            flush();
        }
    }

    /** An unchecked exception is a fault in this program, and says nothing of the picture. */
    private static Event failure(long attempt, Exception e) {
        if (e instanceof RenderException refusal) {
            return new Event.Failed(attempt, refusal);
        }
        LoggerFactory.getLogger(Sender.class).debug("an attempt could not be sent", e);
        return new Event.Failed(attempt, Cause.WORKER_FAULT, "the client failed to send it: " + e);
    }

    private synchronized boolean wanted(Assignment<FarmTask> attempt) {
        return unsent.containsKey(attempt.number());
    }

    /** Recalls go first, so that the worker has dropped those tasks before the ones that replace them arrive. */
    private void flush() throws Channel.LostException, RenderException {
        remove(take(recalls), false);
        remove(take(aborts), true);
        List<Attempt> batch;
        synchronized (this) {
            batch = staged.stream()
                    .filter(ready -> unsent.remove(ready.attempt()) != null)
                    .toList();
        }
        staged.clear();
        stagedBytes = 0;
        if (!batch.isEmpty()) {
            channel.run((worker, session) -> worker.add(session, batch));
        }
    }

    private void remove(List<Long> attempts, boolean abort) throws Channel.LostException, RenderException {
        if (!attempts.isEmpty()) {
            channel.run((worker, session) -> worker.remove(session, attempts, abort));
        }
    }

    private synchronized List<Long> take(List<Long> pending) {
        List<Long> taken = List.copyOf(pending);
        pending.clear();
        return taken;
    }
}
