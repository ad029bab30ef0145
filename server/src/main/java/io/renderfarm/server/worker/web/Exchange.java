package io.renderfarm.server.worker.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.UrlAccess.Header;
import java.io.IOException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLHandshakeException;

/** What a request says, and what a reply or a failure means. */
final class Exchange {
    private static final int ERROR_BYTES = 4_096;
    private static final int QUOTED = 200;

    /** How S3 and its kin name an error. The rest of such a body may repeat the signature. */
    private static final Pattern CODE = Pattern.compile("<Code>([A-Za-z.]{1,64})</Code>");

    private Exchange() {}

    /** The headers for one hop. Those of the job, and the source's password, go only to the source's own origin. */
    static List<Header> headers(WebAddress source, WebAddress hop, List<Header> given) throws RenderException {
        List<Header> headers = new ArrayList<>();
        boolean own = hop.origin().equals(source.origin());
        String user = hop.user() == null && own ? source.user() : hop.user();
        try {
            for (Header header : own ? given : List.<Header>of()) {
                if (user == null || !header.name().equalsIgnoreCase("Authorization")) {
                    headers.add(Header.of(header.name(), header.value()));
                }
            }
        } catch (IllegalArgumentException e) {
            throw new RenderException(Cause.BAD_INPUT, Reasons.of(e));
        }
        if (user != null) {
            headers.add(new Header("Authorization", basic(user)));
        }
        for (Header usual : List.of(
                new Header("Host", hop.authority()),
                new Header("User-Agent", "renderfarm/" + Protocol.release()),
                new Header("Accept", "*/*"),
                new Header("Accept-Encoding", "gzip"))) {
            if (headers.stream().noneMatch(header -> header.name().equalsIgnoreCase(usual.name()))) {
                headers.add(usual.name().equals("Host") ? 0 : headers.size(), usual);
            }
        }
        return headers;
    }

    /** The credentials for {@code user:password}, as a URL writes that. */
    static String basic(String user) {
        String plain = WebAddress.unescape(user.contains(":") ? user : user + ":");
        return "Basic " + Base64.getEncoder().encodeToString(plain.getBytes(UTF_8));
    }

    /** Reads a body that is not wanted, if it is short: it may name the error, and the connection is then kept. */
    static String shortBody(Transport.Reply reply) {
        boolean worthIt = reply.length() < 0
                ? reply.header("Content-Type").contains("xml")
                : reply.length() < ERROR_BYTES || reply.status() / 100 == 4;
        try {
            return worthIt ? new String(reply.body().readNBytes(ERROR_BYTES), ISO_8859_1) : "";
        } catch (IOException e) {
            return "";
        }
    }

    /**
     * The failure that a reply with no content stands for.
     *
     * @param again whether this URL has failed before
     * @throws TransientFailure if it may pass
     */
    static RenderException refusal(Transport.Reply reply, Hosts.Turn turn, boolean signed, boolean again)
            throws TransientFailure {
        int status = reply.status();
        Duration asked = retryAfter(reply.header("Retry-After"), Instant.now());
        if (status == 429 || status == 503) {
            turn.refused(again, asked.compareTo(TransientFailure.LONGEST_WAIT) > 0 ? Duration.ZERO : asked);
        } else if (status / 100 == 4) {
            turn.served();
        }
        String body = shortBody(reply);
        Matcher code = CODE.matcher(body);
        String errorName = code.find() ? code.group(1) : "";
        String reason = "the server answered " + status + (errorName.isEmpty() ? "" : " (" + errorName + ")");
        ErrorDetail detail = new ErrorDetail.HttpStatus(status, errorName);
        if (status == 429 || status == 503) {
            throw new TransientFailure(
                    status == 429 ? TransientFailure.Kind.TOO_MANY : TransientFailure.Kind.UNAVAILABLE,
                    reason,
                    asked,
                    detail);
        } else if (status == 408 || status / 100 == 5 || errorName.equals("RequestTimeout")) {
            throw new TransientFailure(TransientFailure.Kind.SERVER, reason, asked, detail);
        } else if (status == 407) {
            return new RenderException(
                    Cause.WORKER_FAULT, "the proxy answered 407; give its user and password in http_proxy");
        } else if (signed
                && (status == 400 || status == 403)
                && body.toLowerCase(Locale.ROOT).contains("expired")) {
            return new RenderException(Cause.WORKER_FAULT, reason + ": the signature has expired", detail);
        }
        return new RenderException(Cause.BAD_INPUT, reason, detail);
    }

    /** The header holds seconds or a date. Anything else counts as no wait. */
    static Duration retryAfter(String header, Instant now) {
        if (header.matches("\\d{1,15}(\\.\\d*)?")) {
            return Duration.ofMillis((long) (Double.parseDouble(header) * 1_000));
        }
        try {
            Duration wait = Duration.between(now, ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME));
            return wait.isNegative() ? Duration.ZERO : wait;
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }

    /**
     * The failure that a broken connection stands for.
     *
     * @throws RenderException if asking again would end the same way
     */
    static TransientFailure broken(IOException failure, Watch watch, String verb) throws RenderException {
        Watch.Verdict verdict = watch.verdict();
        if (verdict != null && !verdict.mayPass()) {
            throw new RenderException(Cause.BAD_INPUT, verdict.reason());
        } else if (verdict != null) {
            return watch.wasConnected()
                    ? new TransientFailure(TransientFailure.Kind.SLOW, verdict.reason())
                    : new TransientFailure(TransientFailure.Kind.NO_CONNECTION, "cannot connect: " + verdict.reason());
        }
        String said = Reasons.of(failure instanceof SSLHandshakeException ? Reasons.root(failure) : failure);
        String reason = said.substring(0, Math.min(QUOTED, said.length()));
        if (watch.wasAnswered()) {
            return new TransientFailure(TransientFailure.Kind.SERVER, "the reply was cut short or damaged: " + reason);
        }
        String prefix = failure instanceof UnknownHostException
                ? "unknown host "
                : failure instanceof SSLHandshakeException ? "TLS failed: " : "";
        return new TransientFailure(TransientFailure.Kind.NETWORK, "cannot " + verb + " it: " + prefix + reason);
    }
}
