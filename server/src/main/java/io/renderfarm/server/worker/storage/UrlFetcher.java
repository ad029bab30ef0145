package io.renderfarm.server.worker.storage;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Downloads a source, with timeouts, a size cap and a few retries. */
final class UrlFetcher {
    static final int TRIES = 4;
    private static final int REDIRECTS = 5;
    private static final Duration FIRST_BACKOFF = Duration.ofMillis(250);
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

    /** Waits between tries. */
    interface Sleeper {
        void sleep(long millis) throws InterruptedException;
    }

    /** A failure that may pass. */
    private static final class Busy extends IOException {
        private static final long serialVersionUID = 1;
        final @Nullable Duration retryAfter;

        Busy(String message, @Nullable Duration retryAfter) {
            super(message);
            this.retryAfter = retryAfter;
        }
    }

    private final AllowedUrls allowed;
    private final long maxBytes;
    private final int timeoutMillis;
    private final Sleeper sleeper;

    /** The timeout bounds connecting and each read; the task's deadline bounds the whole. */
    UrlFetcher(AllowedUrls allowed, long maxBytes, Duration timeout, Sleeper sleeper) {
        this.allowed = allowed;
        this.maxBytes = maxBytes;
        this.timeoutMillis = Math.toIntExact(timeout.toMillis());
        this.sleeper = sleeper;
    }

    void fetch(String url, Path file) throws RenderException, InterruptedException {
        for (int tries = 1; ; tries++) {
            Duration wait = FIRST_BACKOFF.multipliedBy(1L << (tries - 1));
            try {
                follow(url, file);
                return;
            } catch (Busy e) {
                wait = Objects.requireNonNullElse(e.retryAfter, wait);
                if (wait.compareTo(LONGEST_WAIT) > 0) {
                    throw new RenderException(
                            Cause.BAD_INPUT, e.getMessage() + " and asks to wait " + wait.toSeconds() + " s");
                }
                if (tries == TRIES) {
                    throw new RenderException(Cause.BAD_INPUT, e.getMessage() + ", " + TRIES + " times");
                }
            } catch (IOException e) {
                // It may be this worker's network, so another gets a turn.
                if (tries == TRIES) {
                    String reason =
                            e instanceof UnknownHostException ? "unknown host " + e.getMessage() : Reasons.of(e);
                    throw new RenderException(Cause.WORKER_FAULT, "cannot fetch it: " + reason);
                }
            }
            sleeper.sleep(wait.toMillis());
        }
    }

    /** Whether a failure of {@link #fetch} was the server's answer that it has no such file. */
    static boolean saysAbsent(RenderException failure) {
        return failure.reason().equals(answered(HttpURLConnection.HTTP_NOT_FOUND))
                || failure.reason().equals(answered(HttpURLConnection.HTTP_GONE));
    }

    private static String answered(int status) {
        return "the server answered " + status;
    }

    private void follow(String first, Path file) throws IOException, RenderException, InterruptedException {
        URI url = allowed.check(first);
        for (int hops = 0; hops <= REDIRECTS; hops++) {
            HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection();
            connection.setInstanceFollowRedirects(false);
            connection.setConnectTimeout(timeoutMillis);
            connection.setReadTimeout(timeoutMillis);
            connection.setRequestProperty("User-Agent", "renderfarm/" + Protocol.release());
            connection.setRequestProperty("Accept", "*/*");
            boolean read = false;
            try {
                int status = connection.getResponseCode();
                String location = connection.getHeaderField("Location");
                if (status == HttpURLConnection.HTTP_OK) {
                    save(connection, file);
                    read = true;
                    return;
                } else if (status / 100 == 3 && location != null) {
                    url = allowed.check(resolve(url, location));
                } else if (status == 429 || status / 100 == 5) {
                    throw new Busy(answered(status), retryAfter(connection));
                } else {
                    throw new RenderException(Cause.BAD_INPUT, answered(status));
                }
            } finally {
                // A connection that was read to its end stays open for the next picture.
                if (!read) {
                    connection.disconnect();
                }
            }
        }
        throw new RenderException(Cause.BAD_INPUT, "the server redirected more than " + REDIRECTS + " times");
    }

    private static String resolve(URI base, String location) throws RenderException {
        try {
            return base.resolve(location.replace(" ", "%20")).toString();
        } catch (IllegalArgumentException e) {
            throw new RenderException(Cause.BAD_INPUT, "the server redirected to " + location + ", which is not a URL");
        }
    }

    /** The header holds seconds or a date. */
    private static @Nullable Duration retryAfter(HttpURLConnection connection) {
        int seconds = connection.getHeaderFieldInt("Retry-After", -1);
        if (seconds >= 0) {
            return Duration.ofSeconds(seconds);
        }
        long date = connection.getHeaderFieldDate("Retry-After", -1);
        return date < 0 ? null : Duration.ofMillis(Math.max(0, date - System.currentTimeMillis()));
    }

    private void save(HttpURLConnection connection, Path file)
            throws IOException, RenderException, InterruptedException {
        long declared = connection.getContentLengthLong();
        checkSize(declared);
        long received = 0;
        try (InputStream in = connection.getInputStream();
                OutputStream out = Files.newOutputStream(file)) {
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = in.read(buffer)) >= 0; ) {
                received += count;
                checkSize(received);
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                out.write(buffer, 0, count);
            }
        }
        if (received < declared) {
            throw new Busy("the server sent " + received + " of " + declared + " bytes", null);
        }
    }

    private void checkSize(long bytes) throws RenderException {
        if (bytes > maxBytes) {
            throw new RenderException(
                    Cause.TOO_LARGE, "the download is over the limit of " + maxBytes + " bytes (--max-bytes)");
        }
    }
}
