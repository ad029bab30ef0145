package io.renderfarm.api.wire;

import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a registry or a worker listens. */
public record Address(String host, int port) implements Serializable {
    private static final Pattern FORM = Pattern.compile("(?:rmi://)?(?:\\[([^\\]]+)]|([^:/\\s]+))(?::(\\d{1,5}))?/?");

    /** Reads {@code HOST}, {@code HOST:PORT} or {@code [IPv6]:PORT}. Not by {@code URI}, which rejects underscores. */
    public static Address parse(String text, int defaultPort) {
        Matcher parts = FORM.matcher(text.strip());
        if (parts.matches()) {
            int port = parts.group(3) == null ? defaultPort : Integer.parseInt(parts.group(3));
            if (port <= 65_535) {
                return new Address(parts.group(1) != null ? parts.group(1) : parts.group(2), port);
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not an address; write HOST, HOST:PORT or [IPv6]:PORT");
    }

    /** By its text alone, as a name lookup may hang. */
    public boolean isLoopback() {
        return host.matches("(?i)localhost|127(\\.\\d+){3}|::1|(0:){7}1");
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
