package io.renderfarm.client.farm;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.farm.schedule.ConnectedWorker;
import io.renderfarm.client.farm.schedule.Scheduler;
import io.renderfarm.client.text.Units;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one thread that touches the scheduler. Everyone else posts to it, and it never waits for a worker. */
final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final FarmSettings settings;
    private final Ticker ticker;
    private final Scheduler<FarmTask> scheduler;
    private final Runnable onStarved;
    private final BlockingQueue<Consumer<Scheduler<FarmTask>>> inbox = new LinkedBlockingQueue<>();
    private final Map<Link, ConnectedWorker<FarmTask>> workers = new ConcurrentHashMap<>();
    private final Set<Link> draining = new HashSet<>();
    private final Set<Link> leaving = new HashSet<>();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private volatile int queued;
    private volatile boolean paused;
    private volatile boolean closing;
    private volatile boolean stalled;
    private Set<String> awaited = Set.of();
    private long tickNanos;
    private volatile @Nullable Long starvedNanos;

    /** {@code onStarved} is called once tasks have waited without any worker for as long as the settings allow. */
    Dispatcher(FarmSettings settings, Ticker ticker, Runnable onStarved) {
        this.settings = settings;
        this.ticker = ticker;
        this.tickNanos = ticker.nanos();
        this.onStarved = onStarved;
        this.scheduler = new Scheduler<>(
                ticker::millis, settings.patience(), settings.patienceOnceStarted(), settings.isolate());
        scheduler.connections(settings.urls().connections());
    }

    /** Completes when the thread ends; exceptionally if it failed, as for lack of memory. */
    CompletableFuture<Void> start() {
        Threads.start("dispatcher", () -> {
            try {
                run();
                ended.complete(null);
            } catch (InterruptedException | RuntimeException | Error e) {
                ended.completeExceptionally(e);
            }
        });
        return ended;
    }

    void post(Consumer<Scheduler<FarmTask>> news) {
        inbox.add(news);
    }

    /** Posts, and returns once the scheduler has acted. */
    void apply(Consumer<Scheduler<FarmTask>> news) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        post(news.andThen(unused -> done.complete(null)));
        CompletableFuture.anyOf(done, ended).exceptionally(failure -> done).join();
    }

    /** Pauses or resumes the job. A wait for workers that a pause interrupts starts afresh after it. */
    void pause(boolean pause) {
        apply(ignored -> {
            if (pause == paused || closing) {
                return;
            }
            paused = pause;
            starvedNanos = null;
            if (pause) {
                LOG.info("job {}: paused; 'renderfarm resume {}' continues it", settings.job(), settings.job());
                scheduler.pause();
            } else {
                LOG.info("job {}: resumed", settings.job());
                scheduler.resume();
            }
        });
    }

    boolean isPaused() {
        return paused;
    }

    /** Whether all the tasks that are left wait for a worker that is not there. */
    boolean isStarved() {
        return starvedNanos != null || (stalled && !paused);
    }

    void join(Link link) {
        apply(ignored -> {
            if (closing) {
                link.channel.leave();
                return;
            }
            LOG.debug("job {}: {} joins", settings.job(), link);
            workers.put(link, scheduler.join(link.channel.worker, link));
            var unused = link.channel.closed().thenAccept(reason -> post(same -> lose(link, reason)));
            link.start();
        });
    }

    void heard(Link link, List<Event> events, boolean isDraining) {
        post(unused -> {
            ConnectedWorker<FarmTask> worker = workers.get(link);
            if (worker != null) {
                if (isDraining && draining.add(link)) {
                    scheduler.draining(worker);
                }
                events.forEach(event -> scheduler.heard(worker, event));
            }
        });
    }

    private void lose(Link link, String reason) {
        ConnectedWorker<FarmTask> worker = requireNonNull(workers.remove(link));
        draining.remove(link);
        if (leaving.remove(link)) {
            LOG.debug("job {}: {} has left", settings.job(), link);
        } else if (!closing) {
            LOG.warn("job {}: lost {} ({}); its images will run elsewhere", settings.job(), link, Printable.of(reason));
        }
        scheduler.lost(worker);
    }

    private void run() throws InterruptedException {
        List<Consumer<Scheduler<FarmTask>>> batch = new ArrayList<>();
        while (!closing || !workers.isEmpty() || scheduler.committing()) {
            Consumer<Scheduler<FarmTask>> first = inbox.poll(TICK_NANOS, TimeUnit.NANOSECONDS);
            if (first != null) {
                batch.add(first);
                inbox.drainTo(batch);
                batch.forEach(news -> news.accept(scheduler));
                batch.clear();
            }
            scheduler.dispatch();
            queued = scheduler.queued();
            releaseIdleWorkers();
            long now = ticker.nanos();
            if (now - tickNanos >= TICK_NANOS) {
                watch(now);
            }
        }
    }

    private void releaseIdleWorkers() {
        for (Link link : closing ? workers.keySet() : draining) {
            if (scheduler.idle(requireNonNull(workers.get(link))) && leaving.add(link)) {
                link.channel.leave();
            }
        }
    }

    private void watch(long now) {
        // If this process was suspended, the silence was its own.
        boolean slept = now - tickNanos > Protocol.HEARTBEAT.multipliedBy(2).toNanos();
        tickNanos = now;
        for (Link link : workers.keySet()) {
            if (slept) {
                link.channel.heard();
            } else if (settings.registry() != null && link.channel.silent(now)) {
                link.channel.close("silent for " + Protocol.WORKER_LEASE.toSeconds() + " s");
            }
        }
        Set<String> announced = awaited;
        awaited = scheduler.awaited();
        stalled = !awaited.isEmpty() && workers.values().stream().allMatch(scheduler::idle);
        awaited.stream()
                .filter(name -> !announced.contains(name))
                .forEach(name -> LOG.warn(
                        "job {}: some images need worker {}, which has left; waiting up to {} for one like it (--wait)",
                        settings.job(),
                        Printable.of(name),
                        Units.duration(settings.patienceOnceStarted())));
        if (!scheduler.starved() || slept) {
            starvedNanos = null;
        } else if (settings.registry() == null) {
            // An embedded worker does not come back.
            onStarved.run();
        } else if (starvedNanos == null) {
            starvedNanos = now;
            LOG.warn(
                    "job {}: no worker is left; waiting up to {} for one (--wait)",
                    settings.job(),
                    Units.duration(settings.patienceOnceStarted()));
        } else if (Duration.ofNanos(now - starvedNanos).compareTo(settings.patienceOnceStarted()) >= 0) {
            onStarved.run();
        }
    }

    /** The workers that are connected now. */
    List<Channel> channels() {
        return workers.keySet().stream()
                .map(link -> link.channel)
                .filter(channel -> !channel.closed().isDone())
                .toList();
    }

    int queued() {
        return queued;
    }

    /** Aborts what is left, and gives results that are being stored and goodbyes to workers a moment to finish. */
    void close(Duration grace) {
        apply(ignored -> {
            closing = true;
            scheduler.cancelAll();
        });
        Threads.await(ended, grace);
        channels().forEach(channel -> channel.close("the job has ended"));
    }
}
