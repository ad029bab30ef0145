package io.renderfarm.server.worker;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.worker.storage.Payloads;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** An attempt on this worker, from its arrival until its client releases it. */
final class HeldAttempt {
    static final Comparator<HeldAttempt> BY_PRIORITY = Comparator.<HeldAttempt>comparingInt(
                    attempt -> attempt.request.id())
            .thenComparingLong(HeldAttempt::number);

    final Attempt request;
    final Session session;

    /** How it ended, or null while it waits or runs. Guarded by the session. */
    @Nullable
    Event outcome;

    private final long arrivedNanos;
    private final AtomicReference<Payloads.@Nullable Downloaded> download = new AtomicReference<>();

    HeldAttempt(Attempt request, Session session) {
        this.request = request;
        this.session = session;
        arrivedNanos = session.ticker.nanos();
    }

    long number() {
        return request.attempt();
    }

    boolean takesAllSlots() {
        return request.source() instanceof Payload.BlendFrame;
    }

    long heldMillis() {
        return (session.ticker.nanos() - arrivedNanos) / 1_000_000;
    }

    void keep(Payloads.Downloaded source) {
        download.set(source);
    }

    /** Its source, which the caller closes. */
    Payloads.Opened open(Payloads sources) throws RenderException, InterruptedException {
        Payloads.Downloaded source = download.getAndSet(null);
        if (source == null && Payloads.needsDownload(request.source())) {
            throw new InterruptedException("it ended just as it got its slot");
        }
        return source == null ? sources.open(request, session.uploads) : source.open();
    }

    void discardDownload() {
        Payloads.Downloaded source = download.getAndSet(null);
        if (source != null) {
            source.discard();
        }
    }

    @Override
    public String toString() {
        return Printable.of("job " + session.job + " task " + number() + " (" + request.name() + ")");
    }
}
