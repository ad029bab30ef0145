package io.renderfarm.api.internal.net;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import java.io.EOFException;
import java.io.InvalidClassException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.util.Locale;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Tells from a failed first exchange with a peer what is wrong, in words that say what to do. */
record Greeting(String role, Address address, boolean tls) {
    static final int TLS_ALERT = 0x15;
    static final int TLS_HANDSHAKE = 0x16;
    static final int RMI_WELCOME = 0x4e;
    static final int RMI_REFUSAL = 0x4f;

    /** Explains a failure, given the peer's first byte or -1. */
    UnreachableException explain(Exception failure, int firstByte) {
        if (!tls && firstByte == TLS_ALERT) {
            return refusal("needs TLS; name the farm's credentials with --tls DIR or RENDERFARM_TLS", failure);
        }
        if (tls && firstByte == RMI_REFUSAL) {
            return refusal(
                    "does not use TLS; start it with --tls DIR, or leave out --tls and RENDERFARM_TLS here", failure);
        }
        if (has(failure, CertificateExpiredException.class) || has(failure, CertificateNotYetValidException.class)) {
            return refusal(
                    "has a certificate that is out of date; check both clocks, or make new credentials with 'renderfarm certs'",
                    failure);
        }
        if (has(failure, CertificateException.class)) {
            return refusal(
                    "belongs to another farm: its certificate is not from the authority that --tls names; use copies of one folder on both",
                    failure);
        }
        String detail = Reasons.of(Reasons.root(failure));
        if (WireFilter.programDecides
                && has(failure, InvalidClassException.class)
                && detail.contains("filter status")) {
            return refusal(
                    "answers, but this program's serial filter rejects the reply; let it allow io.renderfarm.**, java.** and jdk.proxy*, or connect before deserializing anything",
                    failure);
        }
        if (has(failure, SSLException.class) && detail.matches("(?s).*fatal alert: .*(certificate|unknown_ca).*")) {
            return refusal(
                    "refused our certificate (" + detail
                            + "); check both clocks, and use copies of one --tls folder on both",
                    failure);
        }
        return absence(whyAbsent(failure, firstByte, detail), failure);
    }

    private String whyAbsent(Exception failure, int firstByte, String detail) {
        if (has(failure, UnknownHostException.class)) {
            return "the host name is unknown";
        }
        if (has(failure, NoRouteToHostException.class)) {
            return "the host is down, or there is no route to it";
        }
        if (has(failure, ConnectException.class)) {
            return detail.contains("refused") ? "nothing listens there" : detail.toLowerCase(Locale.ROOT);
        }
        if (has(failure, SocketTimeoutException.class)) {
            return "the port is open but gives no answer; the process is frozen, overloaded or another program";
        }
        boolean ours = tls ? firstByte == TLS_HANDSHAKE || firstByte == TLS_ALERT : firstByte == RMI_WELCOME;
        if (firstByte >= 0 && !ours) {
            return "another program listens there";
        }
        return has(failure, EOFException.class) ? "the connection was closed without an answer" : detail;
    }

    /** The peer is there, and waiting will not change its mind. */
    UnreachableException refusal(String predicate, @Nullable Exception cause) {
        return new UnreachableException("the " + role + " at " + address + " " + predicate, true, cause);
    }

    UnreachableException absence(String reason, @Nullable Exception cause) {
        return new UnreachableException("no " + role + " at " + address + ": " + reason, false, cause);
    }

    private static boolean has(Throwable failure, Class<? extends Throwable> kind) {
        return Reasons.causes(failure).anyMatch(kind::isInstance);
    }
}
