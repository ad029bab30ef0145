package io.renderfarm.api.internal.net;

import org.jspecify.annotations.Nullable;

/**
 * Where and how a registry or worker listens.
 *
 * @param bind the local address, or null for the default
 * @param port 0 for any free one
 * @param advertise {@code HOST} or {@code HOST:PORT} as peers dial it, or null to choose one
 * @param insecure whether the user accepts listening beyond loopback without TLS
 */
public record ListenSettings(
        @Nullable String bind,
        int port,
        @Nullable String advertise,
        @Nullable Tls tls,
        boolean insecure) {
    public static ListenSettings loopback(int port) {
        return new ListenSettings(null, port, null, null, false);
    }
}
