package io.renderfarm.server.worker;

import io.renderfarm.api.Status;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Events;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.server.worker.blender.BlenderHost;
import io.renderfarm.server.worker.storage.Uploads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One client's tasks on this worker, and the events that it has not yet acknowledged. */
final class Session implements BlenderHost.Customer {
    /** How long an event that is not urgent is held back, so that one reply can carry several. */
    private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

    final String job;
    final JobTerms terms;
    final Uploads uploads;
    final Ticker ticker;
    final int slots;

    /** Whether the job has an asset that is decoded only in a child process. */
    volatile boolean assetsNeedChild;

    private final int inlineBytes;
    private final Map<Long, HeldAttempt> attempts = new HashMap<>();
    private final ArrayDeque<Event> events = new ArrayDeque<>();
    private long acknowledged;
    private long lastAttempt = Long.MIN_VALUE;
    private int unfinished;
    private int waiters;
    private boolean urgent;
    private boolean draining;
    private boolean closed;
    private volatile long heardNanos;

    /** {@code inlineBytes} is how much of a task's results may travel in its event, and about how much in one reply. */
    Session(String job, JobTerms terms, Uploads uploads, int slots, int inlineBytes, Ticker ticker) {
        this.job = job;
        this.terms = terms;
        this.uploads = uploads;
        this.slots = slots;
        this.inlineBytes = inlineBytes;
        this.ticker = ticker;
        heardNanos = ticker.nanos();
    }

    void renew() {
        heardNanos = ticker.nanos();
    }

    boolean expired(long nowNanos) {
        return nowNanos - heardNanos > Protocol.CLIENT_LEASE.toNanos();
    }

    /** Takes in those of the tasks that it has not seen. */
    synchronized List<HeldAttempt> accept(List<Attempt> requests) {
        List<HeldAttempt> accepted = new ArrayList<>();
        for (Attempt request : requests) {
            if (request.attempt() > lastAttempt && !closed) {
                lastAttempt = request.attempt();
                HeldAttempt attempt = new HeldAttempt(request, this);
                attempts.put(request.attempt(), attempt);
                accepted.add(attempt);
                unfinished++;
            }
        }
        return accepted;
    }

    synchronized List<HeldAttempt> find(List<Long> numbers) {
        return numbers.stream().map(attempts::get).filter(Objects::nonNull).toList();
    }

    /** Reports a stage of an attempt that has not ended. */
    synchronized void note(HeldAttempt attempt, Event event) {
        if (attempt.outcome == null) {
            publish(event, false);
        }
    }

    /** Ends an attempt; false if it had ended, as when a render returns after its deadline. */
    synchronized boolean finish(HeldAttempt attempt, Event outcome) {
        if (attempt.outcome != null) {
            return false;
        }
        attempt.outcome = outcome;
        unfinished--;
        if (attempt.request.source() instanceof Payload.Uploaded uploaded) {
            uploads.discard(uploaded.upload());
        }
        attempt.discardDownload();
        boolean returned = outcome instanceof Event.Returned;
        if (returned) {
            attempts.remove(attempt.number());
        }
        publish(
                outcome instanceof Event.Completed completed ? forWire(completed, attempt.request.recipes()) : outcome,
                returned || unfinished < 4 * slots);
        return true;
    }

    private Event forWire(Event.Completed done, List<Recipe> recipes) {
        if (inlineSize(done) <= inlineBytes && recipes.stream().noneMatch(Recipe::isUploaded)) {
            return done;
        }
        List<Output> outputs = done.outputs().stream().map(Output::withoutBytes).toList();
        return new Event.Completed(
                done.attempt(),
                done.sourceFormat(),
                done.sourceBytes(),
                done.sourceChecksum(),
                outputs,
                done.notes(),
                done.nanos());
    }

    private static long inlineSize(Event event) {
        long bytes = 0;
        if (event instanceof Event.Completed done) {
            for (Output output : done.outputs()) {
                bytes += output.bytes() == null ? 0 : output.size();
            }
        }
        return bytes;
    }

    private void publish(Event event, boolean now) {
        if (!closed) {
            events.addLast(event);
            urgent |= now;
            if (now || events.size() == 1 || waiters > 0) {
                notifyAll();
            }
        }
    }

    synchronized Events poll(long cursor) throws InterruptedException {
        for (; acknowledged < cursor && !events.isEmpty(); acknowledged++) {
            events.removeFirst();
        }
        waitUntil(() -> urgent || !events.isEmpty(), Protocol.HEARTBEAT.toNanos());
        waitUntil(() -> urgent || events.isEmpty(), LINGER_NANOS);
        List<Event> reply = new ArrayList<>();
        long bytes = 0;
        for (Iterator<Event> next = events.iterator(); next.hasNext() && bytes <= inlineBytes; ) {
            Event event = next.next();
            bytes += inlineSize(event);
            reply.add(event);
        }
        urgent = reply.size() < events.size();
        return new Events(reply, acknowledged + reply.size(), draining);
    }

    private void waitUntil(BooleanSupplier condition, long nanos) throws InterruptedException {
        long end = System.nanoTime() + nanos;
        for (long left = nanos; left > 0 && !closed && !condition.getAsBoolean(); left = end - System.nanoTime()) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    synchronized int status(@Nullable Integer id) {
        return withId(id).mapToInt(attempt -> flag(attempt.outcome)).reduce(0, (a, b) -> a | b);
    }

    private static int flag(@Nullable Event outcome) {
        if (outcome == null) {
            return Status.LOADING;
        }
        return outcome instanceof Event.Completed ? Status.COMPLETE : Status.ERRORED;
    }

    synchronized boolean waitFor(@Nullable Integer id, long nanos) throws InterruptedException {
        waiters++;
        try {
            waitUntil(() -> (status(id) & Status.LOADING) == 0, nanos);
        } finally {
            waiters--;
        }
        return (status(id) & Status.LOADING) == 0;
    }

    synchronized List<Event.Failed> errors(@Nullable Integer id) {
        return withId(id)
                .sorted(HeldAttempt.BY_PRIORITY)
                .map(attempt -> attempt.outcome)
                .filter(Event.Failed.class::isInstance)
                .map(Event.Failed.class::cast)
                .toList();
    }

    private Stream<HeldAttempt> withId(@Nullable Integer id) {
        return attempts.values().stream().filter(attempt -> id == null || attempt.request.id() == id);
    }

    /** The content of a result, or null if there is none. */
    synchronized byte @Nullable [] result(long number, int output) {
        HeldAttempt attempt = attempts.get(number);
        return attempt != null
                        && attempt.outcome instanceof Event.Completed done
                        && output >= 0
                        && output < done.outputs().size()
                ? done.outputs().get(output).bytes()
                : null;
    }

    /** Waits while the results that are yet to be released take more than so many bytes. */
    synchronized void awaitRoomForResults(long most) throws InterruptedException {
        BooleanSupplier room = () -> attempts.values().stream()
                        .mapToLong(attempt -> attempt.outcome == null ? 0 : inlineSize(attempt.outcome))
                        .sum()
                <= most;
        while (!room.getAsBoolean()) {
            wait();
        }
    }

    synchronized void release(List<Long> numbers) {
        for (HeldAttempt attempt : find(numbers)) {
            if (attempt.outcome != null) {
                attempts.remove(attempt.number());
            }
        }
        numbers.stream().filter(number -> !attempts.containsKey(number)).forEach(uploads::discard);
        notifyAll();
    }

    @Override
    public synchronized boolean isClosed() {
        return closed;
    }

    synchronized void drain() {
        draining = true;
        urgent = true;
        notifyAll();
    }

    /** Frees everything, and returns the attempts so that those still going can be stopped. */
    synchronized List<HeldAttempt> close() {
        List<HeldAttempt> held = List.copyOf(attempts.values());
        closed = true;
        attempts.clear();
        events.clear();
        uploads.close();
        notifyAll();
        return held;
    }
}
