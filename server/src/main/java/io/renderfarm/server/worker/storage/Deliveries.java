package io.renderfarm.server.worker.storage;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.server.worker.web.AllowedUrls;
import io.renderfarm.server.worker.web.Web;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Uploads results to the URLs that clients have signed, under the prefixes that the operator allows. An upload goes on
 * only while its client keeps asking about it, so a worker that was given up for lost soon stops writing.
 */
public final class Deliveries {
    private static final int THREADS = 64;

    private final Web web;
    private final AllowedUrls writable;
    private final Ticker ticker;
    private final ThreadPoolExecutor threads = Threads.pool("upload", THREADS);
    private final Map<Key, Delivery> underWay = new ConcurrentHashMap<>();

    /** Two keys are equal only if they hold the very same array. */
    private record Key(String url, byte[] content) {}

    private record Delivery(Future<String> etag, AtomicLong askedNanos) {}

    Deliveries(Web web, AllowedUrls writable, Ticker ticker) {
        this.web = web;
        this.writable = writable;
        this.ticker = ticker;
    }

    /** Refuses a folder's URL if nothing may be uploaded under it. */
    void check(String folder) throws RenderException {
        writable.require(folder);
    }

    /** Starts an upload unless it is under way, and waits a heartbeat for its ETag. Null means that it goes on. */
    public @Nullable String put(String url, Map<String, String> headers, byte @Nullable [] content)
            throws RenderException {
        if (content == null) {
            throw new RenderException(Cause.WORKER_FAULT, "the worker no longer holds the result");
        }
        Key key = new Key(url, content);
        Delivery delivery = underWay.computeIfAbsent(
                key,
                first -> new Delivery(
                        threads.submit(() -> web.put(writable, url, withDigest(headers, content), content)),
                        new AtomicLong(ticker.nanos())));
        delivery.askedNanos().set(ticker.nanos());
        try {
            String etag = delivery.etag().get(Protocol.HEARTBEAT.toMillis(), TimeUnit.MILLISECONDS);
            underWay.remove(key);
            return etag;
        } catch (TimeoutException | CancellationException goesOnOrStartsAgain) {
            return null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RenderException(Cause.WORKER_FAULT, "the upload was interrupted");
        } catch (ExecutionException e) {
            underWay.remove(key);
            throw e.getCause() instanceof RenderException refusal
                    ? refusal
                    : new RenderException(Cause.WORKER_FAULT, "cannot upload it: " + Reasons.of(e));
        }
    }

    /** With the digest, the server keeps nothing that was damaged on its way. */
    private static Map<String, String> withDigest(Map<String, String> headers, byte[] content)
            throws NoSuchAlgorithmException {
        Map<String, String> all = new HashMap<>();
        headers.forEach((name, value) -> {
            UrlAccess.Header checked = UrlAccess.Header.of(name, value);
            all.put(checked.name(), checked.value());
        });
        all.put(
                "Content-MD5",
                Base64.getEncoder()
                        .encodeToString(MessageDigest.getInstance("MD5").digest(content)));
        return all;
    }

    /** Ends the uploads that no client has asked about for a worker's lease. */
    public void dropAbandoned(long nowNanos) {
        underWay.forEach((key, delivery) -> {
            if (nowNanos - delivery.askedNanos().get() > Protocol.WORKER_LEASE.toNanos()) {
                underWay.remove(key);
                delivery.etag().cancel(true);
            }
        });
    }
}
