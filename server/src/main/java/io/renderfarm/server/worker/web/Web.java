package io.renderfarm.server.worker.web;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.spi.OnDemand;
import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.UrlAccess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Downloads and uploads, with redirects and retries. Each call blocks its thread, and an interrupt ends it. */
public final class Web implements AutoCloseable {
    private static final int REDIRECTS = 5;
    private static final Duration CHECK = Duration.ofMillis(100);
    private static final Duration IDLE = Duration.ofSeconds(15);

    /**
     * On whose behalf a request is made.
     *
     * @param job equal for requests that count against the same connections
     * @param rank lower goes first among the job's requests to a host
     * @param deadline the task's, from which the limits on slow replies follow
     * @param signed whether the client signed the URL, and can sign it again
     */
    public record Terms(Object job, long rank, UrlAccess access, Duration deadline, boolean signed) {}

    /** Bounds the bytes that downloads keep on the worker. */
    public interface Room {
        /** Waits until this download may have so many bytes in all. */
        void hold(long bytes) throws InterruptedException;

        /** The reply broke off, and the download will have to wait for another. */
        default void broken() {}
    }

    private interface Try<T> {
        T run(boolean again) throws TransientFailure, RenderException, InterruptedException;
    }

    private interface Reader<T> {
        T read(Transport.Reply reply, Hosts.Turn turn)
                throws IOException, TransientFailure, RenderException, InterruptedException;
    }

    private final AllowedUrls allowed;
    private final long maxBytes;
    private final Map<String, String> environment;
    private final Ticker retryClock;
    private @Nullable Started started;
    private boolean closed;

    /** What the first request starts, so that a job with no URL loads none of it. */
    private record Started(Transport transport, Hosts hosts, Thread watchdog) {}

    /** The {@code environment} names any proxies. The waits between the tries of a request pass on {@code retryClock}. */
    public Web(AllowedUrls allowed, long maxBytes, Map<String, String> environment, Ticker retryClock) {
        this.allowed = allowed;
        this.maxBytes = maxBytes;
        this.environment = environment;
        this.retryClock = retryClock;
    }

    private synchronized Started started() throws InterruptedException {
        if (closed) {
            throw new InterruptedException("the worker has stopped");
        }
        if (started == null) {
            Transport transport =
                    OnDemand.create(Transport.class, Web.class.getPackageName() + ".httpcore.CoreTransport");
            Hosts hosts = new Hosts(Ticker.SYSTEM);
            started = new Started(transport, hosts, Threads.repeat("downloads", CHECK, () -> {
                hosts.check();
                transport.closeIdle(IDLE.toNanos());
            }));
        }
        return started;
    }

    /**
     * Downloads a URL into a file.
     *
     * @throws IOException only if the file cannot be written
     */
    public void get(String url, Terms terms, Path file, Room room)
            throws IOException, RenderException, InterruptedException {
        WebAddress source = allowed.check(url);
        try {
            retry(terms, again -> follow(source, terms, new ReplyFile(file, maxBytes, room), again));
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    /** Whether a failure was the server's answer with this status. */
    public static boolean answered(RenderException failure, int status) {
        return failure.detail() instanceof ErrorDetail.HttpStatus answer && answer.status() == status;
    }

    private WebAddress follow(WebAddress source, Terms terms, ReplyFile file, boolean again)
            throws TransientFailure, RenderException, InterruptedException {
        WebAddress url = source;
        for (int hops = 0; hops <= REDIRECTS; hops++) {
            Optional<String> location = ask(source, url, terms, null, (reply, turn) -> {
                if (reply.status() == 200) {
                    turn.served();
                    file.save(reply, turn.watch());
                    return Optional.empty();
                } else if (reply.status() / 100 == 3
                        && !reply.header("Location").isEmpty()) {
                    turn.served();
                    Exchange.shortBody(reply);
                    return Optional.of(reply.header("Location"));
                }
                throw Exchange.refusal(reply, turn, terms.signed(), again);
            });
            if (location.isEmpty()) {
                return url;
            }
            // The header is not quoted, as it may hold a secret in any form.
            url = allowed.check(url.resolve(location.get())
                    .orElseThrow(() -> new RenderException(
                            Cause.BAD_INPUT, "the server redirected to something that is not an http or https URL")));
        }
        throw new RenderException(Cause.BAD_INPUT, "the server redirected more than " + REDIRECTS + " times");
    }

    /** Uploads to a URL that the client signed, and returns the reply's ETag or else nothing. It follows no redirect. */
    public String put(AllowedUrls writable, String url, Map<String, String> headers, byte[] content)
            throws RenderException, InterruptedException {
        WebAddress target = writable.check(url);
        List<UrlAccess.Header> given = headers.entrySet().stream()
                .map(header -> new UrlAccess.Header(header.getKey(), header.getValue()))
                .toList();
        // The client bounds its uploads, and ends them, so each counts as a job of its own.
        Terms terms = new Terms(new Object(), 0, new UrlAccess(given, 1), Duration.ofMinutes(10), true);
        return retry(
                terms,
                again -> ask(target, target, terms, content, (reply, turn) -> {
                    if (reply.status() / 100 != 2) {
                        throw Exchange.refusal(reply, turn, true, again);
                    }
                    turn.served();
                    Exchange.shortBody(reply);
                    return reply.header("ETag");
                }));
    }

    private <T> T retry(Terms terms, Try<T> once) throws RenderException, InterruptedException {
        Tries tries = new Tries(terms.deadline());
        while (true) {
            try {
                return once.run(tries.any());
            } catch (TransientFailure failure) {
                if (!retryClock.pause(tries.after(failure, retryClock.nanos()))) {
                    Thread.interrupted();
                    throw new InterruptedException();
                }
            }
        }
    }

    private <T> T ask(WebAddress source, WebAddress url, Terms terms, byte @Nullable [] content, Reader<T> reader)
            throws TransientFailure, RenderException, InterruptedException {
        List<UrlAccess.Header> headers =
                Exchange.headers(source, url, terms.access().headersFor(source));
        Transport.Route route = new Proxies(environment).route(url);
        Started parts = started();
        try (Hosts.Turn turn = parts.hosts().await(url.origin(), terms)) {
            Watch watch = turn.watch();
            try (Transport.Reply reply = parts.transport().send(url, headers, content, route, watch)) {
                watch.answered(reply.length());
                return reader.read(reply, turn);
            } catch (IOException e) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                throw Exchange.broken(e, watch, content == null ? "fetch" : "upload");
            }
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (started != null) {
            started.watchdog().interrupt();
            started.transport().closeIdle(0);
        }
    }
}
