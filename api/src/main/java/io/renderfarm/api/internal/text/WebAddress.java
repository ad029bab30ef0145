package io.renderfarm.api.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.IDN;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An http or https URL in its parts, escaped as a request needs them. {@code java.net.URI} will not do: it gives no host
 * for a name with an underscore, refuses what servers put in redirects, and resolves {@code ?query} wrongly.
 *
 * @param user the name and any password before the host
 * @param host in lower case and ASCII; an IPv6 address keeps its brackets
 * @param query with its question mark, or empty
 */
public record WebAddress(boolean secure, @Nullable String user, String host, int port, String path, String query) {
    private static final Pattern REFERENCE =
            Pattern.compile("(?s)(?:([A-Za-z][A-Za-z0-9+.-]*+):)?(?://([^/?#]*+))?([^?#]*+)(\\?[^#]*+)?(?:#.*)?");
    private static final Pattern HOST = Pattern.compile("([a-z0-9._~-]++|\\[[0-9a-f:.]++])(?::(\\d{0,5}))?");

    /** Empty if the text is no http or https URL. */
    public static Optional<WebAddress> parse(String text) {
        Matcher parts = REFERENCE.matcher(text);
        if (!parts.matches() || parts.group(1) == null || parts.group(2) == null) {
            return Optional.empty();
        }
        String query = Objects.toString(parts.group(4), "");
        return of(
                parts.group(1), parts.group(2), escape(parts.group(3).getBytes(UTF_8)), escape(query.getBytes(UTF_8)));
    }

    private static Optional<WebAddress> of(String scheme, String authority, String path, String query) {
        boolean secure = scheme.equalsIgnoreCase("https");
        int at = authority.lastIndexOf('@');
        Matcher host = HOST.matcher(ascii(authority.substring(at + 1)));
        if (!(secure || scheme.equalsIgnoreCase("http")) || !host.matches()) {
            return Optional.empty();
        }
        String digits = Objects.toString(host.group(2), "");
        int port = digits.isEmpty() ? usualPort(secure) : Integer.parseInt(digits);
        String user = at <= 0 ? null : authority.substring(0, at);
        return port > 0xffff
                ? Optional.empty()
                : Optional.of(new WebAddress(secure, user, host.group(1), port, path.isEmpty() ? "/" : path, query));
    }

    private static String ascii(String hostAndPort) {
        int colon = hostAndPort.indexOf(':');
        int end = colon < 0 ? hostAndPort.length() : colon;
        try {
            boolean plain = hostAndPort.chars().allMatch(c -> c < 128);
            return (plain ? hostAndPort : IDN.toASCII(hostAndPort.substring(0, end)) + hostAndPort.substring(end))
                    .toLowerCase(Locale.ROOT);
        } catch (IllegalArgumentException noName) {
            return "";
        }
    }

    private static int usualPort(boolean secure) {
        return secure ? 443 : 80;
    }

    /**
     * Where a redirect leads, by section 5.2 of RFC 3986; empty if that is no http or https URL.
     *
     * @param location one character for each byte of the header
     */
    public Optional<WebAddress> resolve(String location) {
        Matcher parts = REFERENCE.matcher(location.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        String given = escape(parts.group(3).getBytes(ISO_8859_1));
        String asked = escape(Objects.toString(parts.group(4), "").getBytes(ISO_8859_1));
        if (parts.group(2) != null) {
            String authority = new String(parts.group(2).getBytes(ISO_8859_1), UTF_8);
            return of(Objects.toString(parts.group(1), scheme()), authority, withoutDots(given), asked);
        } else if (parts.group(1) != null) {
            return Optional.empty();
        } else if (given.isEmpty()) {
            return Optional.of(new WebAddress(secure, user, host, port, path, asked.isEmpty() ? query : asked));
        }
        String merged = given.startsWith("/") ? given : path.substring(0, path.lastIndexOf('/') + 1) + given;
        return Optional.of(new WebAddress(secure, user, host, port, withoutDots(merged), asked));
    }

    private static String withoutDots(String path) {
        List<String> kept = new ArrayList<>();
        String[] segments = path.split("/", -1);
        for (int i = 1; i < segments.length; i++) {
            boolean up = segments[i].equals("..");
            if (up && !kept.isEmpty()) {
                kept.remove(kept.size() - 1);
            }
            if (!up && !segments[i].equals(".")) {
                kept.add(segments[i]);
            } else if (i == segments.length - 1) {
                kept.add("");
            }
        }
        return "/" + String.join("/", kept);
    }

    /** Percent-encodes the bytes that a URL may not hold, and leaves the escapes that are there. */
    public static String escape(byte[] text) {
        StringBuilder escaped = new StringBuilder(text.length);
        for (int i = 0; i < text.length; i++) {
            byte b = text[i];
            boolean plain = b == '%'
                    ? i + 2 < text.length && HexFormat.isHexDigit(text[i + 1]) && HexFormat.isHexDigit(text[i + 2])
                    : b > ' ' && b < 127 && "\"<>[\\]^`{|}".indexOf(b) < 0;
            if (plain) {
                escaped.append((char) b);
            } else {
                escaped.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
            }
        }
        return escaped.toString();
    }

    /** Undoes percent-encoding. A plus stays a plus. */
    public static String unescape(String text) {
        return URLDecoder.decode(escape(text.getBytes(UTF_8)).replace("+", "%2B"), UTF_8);
    }

    private String scheme() {
        return secure ? "https" : "http";
    }

    /** The host, with the port unless it is the scheme's usual one. */
    public String authority() {
        return port == usualPort(secure) ? host : host + ":" + port;
    }

    /** The scheme, host and port, which is equal for two URLs of one server however they are written. */
    public String origin() {
        return scheme() + "://" + authority();
    }

    /** Without the user and the query, so that it holds no secret. */
    @Override
    public String toString() {
        return origin() + path;
    }
}
