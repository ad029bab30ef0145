package io.renderfarm.client.farm;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Events;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.client.asset.FontFiles;
import io.renderfarm.client.farm.schedule.Assignment;
import io.renderfarm.client.farm.schedule.Scheduler;
import io.renderfarm.client.farm.schedule.WorkerCommands;
import io.renderfarm.client.text.OutOfMemory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The client's side of one worker: a thread that sends, one that long-polls for events, and a few that store results. */
final class Link implements WorkerCommands<FarmTask> {
    private static final Logger LOG = LoggerFactory.getLogger(Link.class);

    /** Syncs that overlap share one commit of the file system's journal. */
    private static final int STORING_THREADS = 8;

    final Channel channel;

    private final Dispatcher dispatcher;
    private final OutputWriter writer;
    private final Sender sender;
    private volatile String lastFault = "its results did not arrive whole";
    private CompletableFuture<Void> reported = CompletableFuture.completedFuture(null);
    private final Executor storers = Threads.pool("store", STORING_THREADS);
    private final Executor uploaders;
    private boolean uploads;

    Link(Channel channel, Dispatcher dispatcher, Stager stager, OutputWriter writer) {
        this.channel = channel;
        this.dispatcher = dispatcher;
        this.writer = writer;
        this.uploaders = Threads.pool("upload", writer.remote.connections());
        this.sender = new Sender(channel, stager, event -> {
            remember(event);
            dispatcher.heard(this, List.of(event), false);
        });
    }

    private void remember(Event event) {
        if (event instanceof Event.Failed failed
                && (failed.cause() == Cause.WORKER_FAULT
                        || failed.cause() == Cause.CRASH
                        || failed.cause() == Cause.DEADLINE)) {
            lastFault = failed.reason();
        }
    }

    void start() {
        loop("sender", sender::run);
        loop("poller", this::poll);
    }

    private interface Loop {
        void run() throws Channel.LostException, RenderException, InterruptedException;
    }

    private void loop(String name, Loop loop) {
        Threads.start(name, () -> {
            try {
                loop.run();
            } catch (Channel.LostException e) {
                LOG.debug("the {} of {} has ended", name, this);
            } catch (RenderException | InterruptedException | RuntimeException | Error e) {
                LOG.debug("the {} of {} failed", name, this, e);
                channel.close("its " + name + " failed: " + describe(e));
            }
        });
    }

    /** The cursor moves only once a reply has arrived, so a lost one is sent again. */
    private void poll() throws Channel.LostException, RenderException {
        for (long cursor = 0; ; ) {
            long from = cursor;
            Events reply = channel.call((worker, session) -> worker.poll(session, from));
            List<Event> events = new ArrayList<>();
            for (Event event : reply.events()) {
                writer.watch(event);
                remember(event);
                if (event instanceof Event.Failed failed && failed.detail() instanceof ErrorDetail.MissingLetter) {
                    reportWithFontAdvice(failed);
                } else if (!writer.remote.holdsBack(event, later -> dispatcher.heard(this, List.of(later), false))) {
                    events.add(event);
                }
            }
            dispatcher.heard(this, events, reply.draining());
            cursor = reply.cursor();
        }
    }

    /** On another thread, as searching the installed fonts can take so long that the worker would seem silent. */
    private void reportWithFontAdvice(Event.Failed failed) {
        storers.execute(() -> {
            String reason = failed.reason();
            try {
                reason = FontFiles.withAdvice(failed.toException());
            } finally {
                Event advised = new Event.Failed(failed.attempt(), failed.cause(), reason, failed.detail());
                dispatcher.heard(this, List.of(advised), false);
            }
        });
    }

    @Override
    public void send(Assignment<FarmTask> attempt) {
        sender.send(attempt);
    }

    @Override
    public void recall(Assignment<FarmTask> attempt, boolean abort) {
        sender.recall(attempt.number(), abort);
    }

    @Override
    public void commit(Assignment<FarmTask> attempt, Event.Completed result) {
        uploads = writer.uploads(attempt.task());
        // Results are stored side by side but reported in turn, so that a later group does not finish first.
        reported = reported.thenAcceptBoth(
                CompletableFuture.supplyAsync(() -> store(attempt, result), uploads ? uploaders : storers),
                (earlier, news) -> dispatcher.post(news));
    }

    @Override
    public boolean uploads() {
        return uploads;
    }

    /** Returns what the scheduler is to hear. */
    private Consumer<Scheduler<FarmTask>> store(Assignment<FarmTask> attempt, Event.Completed result) {
        try {
            List<FarmTask.Stored> outputs = writer.commit(attempt, result, channel);
            return scheduler -> {
                scheduler.committed(attempt);
                attempt.task().completed(result, outputs, channel.worker.name());
            };
        } catch (Channel.LostException e) {
            return scheduler -> scheduler.commitFailed(attempt, null, Reasons.of(e));
        } catch (RenderException e) {
            return scheduler -> scheduler.commitFailed(attempt, e.kind(), e.reason());
        } catch (RuntimeException | Error e) {
            return scheduler -> scheduler.commitFailed(attempt, Cause.OUTPUT, describe(e));
        }
    }

    private static String describe(Throwable unforeseen) {
        return OutOfMemory.caused(unforeseen) ? OutOfMemory.advice() : unforeseen.toString();
    }

    @Override
    public void release(long attempt) {
        writer.discard(attempt);
        sender.release(attempt);
    }

    @Override
    public void setAside(Duration time) {
        LOG.warn(
                "{} fails images that other workers complete; it gets none for {} s ({})",
                this,
                time.toSeconds(),
                Printable.of(lastFault));
        storers.execute(() -> {
            try {
                channel.run((worker, session) -> worker.setAside(session, time.toMillis(), lastFault));
            } catch (Channel.LostException | RenderException e) {
                LOG.debug("{} was not told that it is set aside", this, e);
            }
        });
    }

    @Override
    public String toString() {
        return "worker " + Printable.of(channel.worker.name());
    }
}
