package io.renderfarm.server.worker.web;

import io.renderfarm.api.internal.Ticker;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Watches one request, and closes its socket if the server falls silent, trickles, or will not be done in time. */
public final class Watch {
    private static final Duration LONGEST_WINDOW = Duration.ofSeconds(30);
    private static final long LEAST_BYTES_A_SECOND = 1_000;

    /**
     * Why a request was dropped.
     *
     * @param mayPass whether asking again could go better
     */
    record Verdict(String reason, boolean mayPass) {}

    private final Ticker ticker;
    private final long deadlineNanos;
    private final long windowNanos;
    private @Nullable Closeable socket;
    private @Nullable Verdict verdict;
    private long markNanos;
    private long sinceMark;
    private boolean connected;
    private boolean answered;
    private long answeredNanos;
    private long declared;
    private long received;
    private boolean paused;
    private long pausedNanos;

    Watch(Duration deadline, Ticker ticker) {
        this.ticker = ticker;
        deadlineNanos = Math.min(deadline.toMillis(), Long.MAX_VALUE / 1_000_000) * 1_000_000;
        windowNanos = Math.min(LONGEST_WINDOW.toNanos(), deadlineNanos / 4);
        markNanos = ticker.nanos();
    }

    /** Names the socket that the request now uses, or null once it is done with it. */
    public synchronized void on(@Nullable Closeable used) throws IOException {
        socket = used;
        if (verdict != null && used != null) {
            used.close();
        }
    }

    /** A server or its proxy was reached. */
    public synchronized void connected() {
        connected = true;
    }

    /** Counts bytes of content that were sent or received. */
    public synchronized void moved(int bytes) {
        received += bytes;
        sinceMark += bytes;
        if (sinceMark >= LEAST_BYTES_A_SECOND * windowNanos / 1_000_000_000) {
            mark();
        }
    }

    private void mark() {
        markNanos = ticker.nanos();
        sinceMark = 0;
    }

    /** Starts the wait for an answer anew, unless it has come. */
    synchronized void awaitAnswer() {
        if (!answered) {
            mark();
        }
    }

    /** The reply's head has come, with the body's length or a negative number. */
    synchronized void answered(long length) {
        mark();
        answered = true;
        answeredNanos = markNanos;
        declared = length;
        received = 0;
    }

    /** The time until {@link #resume} is this worker's doing. */
    synchronized void pause() {
        paused = true;
        pausedNanos = ticker.nanos();
    }

    synchronized void resume() {
        long waited = ticker.nanos() - pausedNanos;
        markNanos += waited;
        answeredNanos += waited;
        paused = false;
    }

    synchronized void check() {
        if (verdict == null && !paused) {
            verdict = judge(ticker.nanos());
            try {
                on(socket);
            } catch (IOException e) {
                // Nothing more can be done to a socket than to close it.
            }
        }
    }

    private @Nullable Verdict judge(long now) {
        if (now - markNanos > windowNanos) {
            return new Verdict(
                    answered
                            ? "the download timed out: under 1 kB a second came for " + seconds(windowNanos)
                            : "it timed out with no answer in " + seconds(windowNanos),
                    true);
        }
        long spent = now - answeredNanos;
        if (answered && declared < 0 && spent > deadlineNanos / 4) {
            return new Verdict(
                    "the reply declares no length, and had not ended after " + seconds(deadlineNanos / 4)
                            + ", a quarter of --deadline",
                    false);
        } else if (answered && spent > windowNanos && (double) spent * declared > (double) deadlineNanos * received) {
            return new Verdict(
                    "at " + received + " of " + declared + " bytes in " + seconds(spent)
                            + " the download would outlast --deadline; raise that, or lower --connections",
                    true);
        }
        return null;
    }

    private static String seconds(long nanos) {
        return (Math.round(nanos / 1e8) / 10.0 + " s").replace(".0 ", " ");
    }

    synchronized boolean wasConnected() {
        return connected;
    }

    synchronized boolean wasAnswered() {
        return answered;
    }

    synchronized @Nullable Verdict verdict() {
        return verdict;
    }
}
