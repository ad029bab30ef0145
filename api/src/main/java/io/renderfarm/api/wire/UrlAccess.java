package io.renderfarm.api.wire;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * How a job's URLs are fetched.
 *
 * @param headers sent to each source's own origin, and to no other
 * @param connections how many downloads of the job one worker may have under way from one host
 */
public record UrlAccess(List<Header> headers, int connections) implements Serializable {
    public static final int MOST_CONNECTIONS = 256;
    public static final UrlAccess DEFAULT = new UrlAccess(List.of(), 32);

    /** A request header. Its value counts as a secret, so no message quotes it. */
    public record Header(String name, String value) implements Serializable {
        private static final int LONGEST = 16_384;

        /**
         * A header that may be sent.
         *
         * @throws IllegalArgumentException if this is none
         */
        public static Header of(String name, String value) {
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
            return new Header(name, value);
        }

        @Override
        public String toString() {
            return name + ": ***";
        }
    }

    public UrlAccess {
        headers = List.copyOf(headers);
        if (connections < 1 || connections > MOST_CONNECTIONS) {
            throw new IllegalArgumentException("connections must be from 1 to " + MOST_CONNECTIONS);
        }
    }

    public UrlAccess withoutHeaders() {
        return new UrlAccess(List.of(), connections);
    }
}
