package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.worker.storage.HeldBytes;
import io.renderfarm.server.worker.storage.Payloads;
import io.renderfarm.server.worker.web.Web;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.slf4j.LoggerFactory;

/**
 * Admits attempts to the slots. An attempt that needs a download waits here for it, on a thread of its own, and joins the
 * slots' queue only with its source at hand. Each session has its own threads and bytes, so none can starve another.
 * This lock is taken before the slots', and theirs before a session's.
 */
final class Downloads {
    private static final int THREADS = 512;
    private static final long BYTES = 512L << 20;

    private static final class JobDownloads {
        final TreeSet<HeldAttempt> waiting = new TreeSet<>(HeldAttempt.BY_PRIORITY);
        final Map<HeldAttempt, Future<?>> running = new HashMap<>();
        final HeldBytes bytes = new HeldBytes(BYTES);

        List<HeldAttempt> all() {
            List<HeldAttempt> all = new ArrayList<>(waiting);
            all.addAll(running.keySet());
            return all;
        }
    }

    private final Slots slots;
    private final Payloads sources;
    private final OwnFaults faults;
    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.factory("download"));
    private final Map<Session, JobDownloads> jobs = new HashMap<>();
    private boolean draining;

    Downloads(Slots slots, Payloads sources, OwnFaults faults) {
        this.slots = slots;
        this.sources = sources;
        this.faults = faults;
    }

    synchronized void add(List<HeldAttempt> attempts) {
        List<HeldAttempt> atHand = new ArrayList<>();
        for (HeldAttempt attempt : attempts) {
            if (draining || !Payloads.needsDownload(attempt.request.source())) {
                atHand.add(attempt);
            } else if (!attempt.session.isClosed()) {
                JobDownloads job = jobs.computeIfAbsent(attempt.session, session -> new JobDownloads());
                job.waiting.add(attempt);
                start(job);
            }
        }
        slots.add(atHand);
    }

    private void start(JobDownloads job) {
        while (job.running.size() < THREADS && !job.waiting.isEmpty()) {
            HeldAttempt attempt = job.waiting.first();
            job.waiting.remove(attempt);
            job.running.put(attempt, threads.submit(() -> download(attempt, job)));
        }
    }

    private void download(HeldAttempt attempt, JobDownloads job) {
        Event outcome;
        try {
            Payloads.Downloaded source = sources.download(attempt.request, attempt.session.uploads, job.bytes);
            synchronized (this) {
                if (leave(attempt, job)) {
                    attempt.keep(source);
                    attempt.session.note(attempt, new Event.Downloaded(attempt.number()));
                    slots.add(List.of(attempt));
                    return;
                }
            }
            source.discard();
            return;
        } catch (RenderException e) {
            outcome = outcome(attempt, e);
        } catch (InterruptedException | RuntimeException | Error e) {
            outcome = new Event.Failed(attempt.number(), Cause.WORKER_FAULT, Secrets.hide(e.toString()));
        }
        synchronized (this) {
            if (leave(attempt, job)) {
                slots.finish(attempt, logged(attempt, outcome));
            }
        }
    }

    /** An attempt whose signature ran out while it waited here is handed back, and the client signs it again. */
    private static Event outcome(HeldAttempt attempt, RenderException failure) {
        boolean lapsed = attempt.request.source() instanceof Payload.Url url
                && url.validMillis() > 0
                && attempt.heldMillis() >= url.validMillis();
        return lapsed && (Web.answered(failure, 400) || Web.answered(failure, 403))
                ? new Event.Returned(attempt.number())
                : new Event.Failed(attempt.number(), failure);
    }

    private Event logged(HeldAttempt attempt, Event outcome) {
        if (!(outcome instanceof Event.Failed failed)) {
            return outcome;
        }
        LoggerFactory.getLogger(Downloads.class)
                .debug("{} was not downloaded: {}", attempt, Printable.of(failed.reason()));
        return faults.failed(attempt, failed.toException());
    }

    /** False if the attempt was taken away meanwhile. */
    private boolean leave(HeldAttempt attempt, JobDownloads job) {
        boolean wanted = job.running.remove(attempt) != null;
        start(job);
        return wanted;
    }

    /** Hands back those that have no slot, ending any download under way, and with {@code abort} stops the others. */
    synchronized void remove(List<HeldAttempt> attempts, boolean abort) {
        for (HeldAttempt attempt : attempts) {
            JobDownloads job = jobs.get(attempt.session);
            Future<?> download = job == null ? null : job.running.remove(attempt);
            if (download != null) {
                download.cancel(true);
            }
            if (download != null || (job != null && job.waiting.remove(attempt))) {
                attempt.session.finish(attempt, new Event.Returned(attempt.number()));
            }
        }
        jobs.values().forEach(this::start);
        slots.remove(attempts, abort);
    }

    synchronized void end(Session session) {
        JobDownloads job = jobs.get(session);
        if (job != null) {
            remove(job.all(), true);
            jobs.remove(session);
        }
        slots.end(session);
    }

    synchronized void drain() {
        draining = true;
        jobs.values().forEach(job -> remove(job.all(), false));
        slots.drain();
    }

    /** How many attempts wait, for a download or for a slot. */
    synchronized int queued() {
        int queued = slots.queued();
        for (JobDownloads job : jobs.values()) {
            queued += job.waiting.size() + job.running.size();
        }
        return queued;
    }
}
