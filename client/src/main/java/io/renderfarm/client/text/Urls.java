package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** URLs as people paste them. */
public final class Urls {
    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+://");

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
            throw new IllegalArgumentException(text + ": only http and https URLs can be fetched");
        }
        int authority = scheme.length() + 3;
        int slash = text.indexOf('/', authority);
        int path = slash < 0 ? text.length() : slash;
        StringBuilder escaped = new StringBuilder(scheme).append(text, scheme.length(), path);
        for (byte b :
                text.substring(path).replaceAll("%(?!\\p{XDigit}{2})", "%25").getBytes(UTF_8)) {
            boolean plain = b > ' ' && b < 127 && "\"<>[\\]^`{|}".indexOf(b) < 0;
            escaped.append(
                    plain
                            ? String.valueOf((char) b)
                            : "%" + HexFormat.of().withUpperCase().toHexDigits(b));
        }
        try {
            URI url = new URI(escaped.toString());
            if (url.getAuthority() == null && !scheme.equals("file")) {
                throw new URISyntaxException(text, "it has no host");
            }
            return url;
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(text + ": is not a URL: " + e.getReason(), e);
        }
    }

    /** The last part of the path, made fit to be a file's name. */
    public static String fileName(URI url) {
        String path = url.getPath().replaceFirst("/+$", "");
        String name = path.substring(path.lastIndexOf('/') + 1).replaceAll("[\\p{Cntrl}\\\\]", "_");
        return name.replace(".", "").isEmpty() ? "index" : name;
    }
}
