package io.renderfarm.api.wire;

import io.renderfarm.api.internal.text.WebAddress;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a job's URLs are fetched.
 *
 * @param headers sent to each source's own origin, and to no other
 * @param connections how many downloads of the job one worker may have under way from one host
 */
public record UrlAccess(List<Header> headers, int connections) implements Serializable {
    public static final int MOST_CONNECTIONS = 256;
    public static final UrlAccess DEFAULT = new UrlAccess(List.of(), 32);

    /**
     * A request header. Its value counts as a secret, so no message quotes it.
     *
     * @param host the only one that it is sent to, perhaps with a scheme and a port; null for every host
     */
    public record Header(
            String name, String value, @Nullable String host) implements Serializable {
        private static final int LONGEST = 16_384;
        private static final Pattern TIED = Pattern.compile("\\[(\\S*)]\\s*(.*)");
        private static final Pattern HOST = Pattern.compile("(?i)(?:https?://)?[^/?#@]+/?");

        public Header(String name, String value) {
            this(name, value, null);
        }

        /**
         * A header that may be sent.
         *
         * @param label its name, or {@code [HOST] Name} to tie it to a host
         * @throws IllegalArgumentException if this is none
         */
        public static Header of(String label, String value) {
            Matcher tied = TIED.matcher(label);
            if (!tied.matches()) {
                return checked(label, value, null);
            }
            String host = tied.group(1).toLowerCase(Locale.ROOT);
            if (!HOST.matcher(host).matches() || addressOf(host, true).isEmpty()) {
                throw new IllegalArgumentException(
                        "a header's host is written as [example.com], [example.com:8443] or [https://example.com]");
            }
            return checked(tied.group(2), value, host);
        }

        private static Header checked(String name, String value, @Nullable String host) {
            if (name.length() > LONGEST || !Pattern.matches("[A-Za-z0-9!#$%&'*+.^_`|~-]+", name)) {
                throw new IllegalArgumentException("a header is written as 'Name: value', with no space in the name");
            }
            if (Set.of("connection", "content-length", "transfer-encoding", "upgrade", "te", "range", "accept-encoding")
                    .contains(name.toLowerCase(Locale.ROOT))) {
                throw new IllegalArgumentException(
                        "the header " + name + " cannot be set, as the download depends on it");
            }
            if (value.length() > LONGEST) {
                throw new IllegalArgumentException("the header " + name + " is over " + LONGEST + " characters long");
            }
            if (value.chars().anyMatch(c -> c > '~' || (c < ' ' && c != '\t'))) {
                throw new IllegalArgumentException("the header " + name + " may hold only printable ASCII");
            }
            return new Header(name, value, host);
        }

        private static Optional<WebAddress> addressOf(String host, boolean secure) {
            return WebAddress.parse(host.contains("://") ? host : (secure ? "https://" : "http://") + host);
        }

        /** The name, after any host, as {@link #of} reads them. */
        public String label() {
            return host == null ? name : "[" + host + "] " + name;
        }

        private boolean isTiedTo(WebAddress url) {
            return host != null
                    && addressOf(host, url.secure())
                            .filter(own -> own.origin().equals(url.origin()))
                            .isPresent();
        }

        @Override
        public String toString() {
            return label() + ": ***";
        }
    }

    public UrlAccess {
        headers = List.copyOf(headers);
        if (connections < 1 || connections > MOST_CONNECTIONS) {
            throw new IllegalArgumentException("connections must be from 1 to " + MOST_CONNECTIONS);
        }
    }

    /** The headers for a source. One that is tied to its host takes the place of an untied one of the same name. */
    public List<Header> headersFor(WebAddress source) {
        List<Header> tied =
                headers.stream().filter(header -> header.isTiedTo(source)).toList();
        Stream<Header> untied = headers.stream()
                .filter(header -> header.host() == null
                        && tied.stream().noneMatch(own -> own.name().equalsIgnoreCase(header.name())));
        return Stream.concat(untied, tied.stream()).toList();
    }

    public UrlAccess withoutHeaders() {
        return new UrlAccess(List.of(), connections);
    }
}
