package io.renderfarm.client.watch.dashboard;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Checks the Host header. Another site can point its own name at this address and so read the page from a visitor's
 * browser; it then arrives under that name. A bare IP address cannot be borrowed in that way, so any is accepted.
 */
final class AllowedHosts {
    private static final Pattern HOST = Pattern.compile("(\\[[0-9a-f:.]+]|[^:\\[\\]]+)(?::\\d{1,5})?");
    private static final Pattern IP_ADDRESS = Pattern.compile("\\d{1,3}(?:\\.\\d{1,3}){3}|\\[.*]");

    private final Set<String> names = new HashSet<>(Set.of("localhost"));

    AllowedHosts(List<String> others) {
        others.forEach(other -> host(other).ifPresent(names::add));
    }

    boolean accept(@Nullable List<String> headers) {
        return headers != null
                && headers.size() == 1
                && host(headers.get(0))
                        .filter(host ->
                                names.contains(host) || IP_ADDRESS.matcher(host).matches())
                        .isPresent();
    }

    private static Optional<String> host(String hostAndPort) {
        Matcher parts = HOST.matcher(hostAndPort.strip().toLowerCase(Locale.ROOT));
        return parts.matches() ? Optional.of(parts.group(1)) : Optional.empty();
    }
}
