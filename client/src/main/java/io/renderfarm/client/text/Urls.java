package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.api.internal.text.WebAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** URLs as people paste them. */
public final class Urls {
    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+://");
    private static final Pattern ASCII = Pattern.compile("\\p{ASCII}+");

    private Urls() {}

    public static boolean isUrl(String text) {
        return text.contains("://") && SCHEME.matcher(text).lookingAt();
    }

    /**
     * Reads an http, https or file URL, escaping what a browser's address bar shows unescaped.
     *
     * @throws IllegalArgumentException if it is none of those
     */
    public static URI parse(String text) {
        String scheme = text.substring(0, text.indexOf(':')).toLowerCase(Locale.ROOT);
        if (!List.of("http", "https", "file").contains(scheme)) {
            throw new IllegalArgumentException(Secrets.hide(text) + ": only http and https URLs can be fetched");
        }
        int authority = scheme.length() + 3;
        int slash = text.indexOf('/', authority);
        int path = slash < 0 ? text.length() : slash;
        int host = Math.max(authority, text.lastIndexOf('@', path - 1));
        // Other scripts in a password stay as they are: journals know a URL by this text.
        String user = ASCII.matcher(text.substring(authority, host))
                .replaceAll(run -> Matcher.quoteReplacement(escape(run.group())));
        String escaped = scheme + "://" + user + text.substring(host, path) + escape(text.substring(path));
        try {
            URI url = new URI(escaped);
            if (url.getAuthority() == null && !scheme.equals("file")) {
                throw new URISyntaxException(text, "it has no host");
            }
            return url;
        } catch (URISyntaxException e) {
            // Not as the cause, whose message has the whole URL.
            throw new IllegalArgumentException(Secrets.hide(text) + ": is not a URL: " + e.getReason());
        }
    }

    private static String escape(String text) {
        return WebAddress.escape(text.getBytes(UTF_8));
    }

    /** The last part of the path, made fit to be a file's name. */
    public static String fileName(URI url) {
        String path = url.getPath().replaceFirst("/+$", "");
        return fit(path.substring(path.lastIndexOf('/') + 1), "index");
    }

    /** The parts of an escaped path, each made fit to be a folder's or a file's name. */
    public static List<String> fileNames(String path) {
        return Stream.of(path.split("/", -1))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .map(part -> fit(WebAddress.unescape(part), "_"))
                .toList();
    }

    /** Java's web servers put the session's key in the path, and it must not end up in a name. */
    private static String fit(String part, String ifOnlyDots) {
        String name = part.replaceFirst("(?i);jsessionid=.*", "").replaceAll("[\\p{Cntrl}\\\\/]", "_");
        return name.replace(".", "").isEmpty() ? ifOnlyDots : name;
    }
}
