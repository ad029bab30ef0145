package io.renderfarm.server.worker.storage;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The URL prefixes under which a worker fetches. They are compared part by part, never as plain text. */
public final class AllowedUrls {
    /** What some server or other takes for a step up: two dots, plain or encoded, between any kind of separator. */
    private static final Pattern CLIMBS = Pattern.compile("(^|[/\\\\])\\.\\.([/\\\\;]|$)");

    /** Null for an embedded worker, whose client is its own process. */
    private final @Nullable List<URI> prefixes;

    private AllowedUrls(@Nullable List<URI> prefixes) {
        this.prefixes = prefixes;
    }

    public static AllowedUrls any() {
        return new AllowedUrls(null);
    }

    public static AllowedUrls of(List<String> texts) throws IOException {
        List<URI> prefixes = new ArrayList<>();
        for (String text : texts) {
            URI prefix = parse(text);
            if (prefix == null) {
                throw new IOException(
                        "--allow-url " + text + ": expected a prefix such as https://example.com/photos/");
            }
            prefixes.add(prefix);
        }
        return new AllowedUrls(prefixes);
    }

    /** Parses a URL that may be fetched, and refuses any other. */
    URI check(String text) throws RenderException {
        URI url = parse(text);
        if (url == null) {
            throw new RenderException(Cause.BAD_INPUT, text + " is not an http or https URL");
        }
        if (prefixes != null
                && (CLIMBS.matcher(url.getPath()).find()
                        || prefixes.stream().noneMatch(prefix -> covers(prefix, url)))) {
            throw new RenderException(
                    Cause.UNSUPPORTED,
                    "the worker may not fetch " + text + "; start it with --allow-url " + origin(url) + "/");
        }
        return url;
    }

    private static @Nullable URI parse(String text) {
        try {
            URI url = new URI(new URI(text).toASCIIString());
            boolean web = "http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme());
            return web && url.getRawAuthority() != null ? url : null;
        } catch (URISyntaxException e) {
            return null;
        }
    }

    private static boolean covers(URI prefix, URI url) {
        String folder = prefix.getRawPath().endsWith("/") ? prefix.getRawPath() : prefix.getRawPath() + "/";
        return origin(prefix).equals(origin(url)) && (url.getRawPath() + "/").startsWith(folder);
    }

    /** From the whole authority: {@code URI} gives no host for a name with an underscore. */
    private static String origin(URI url) {
        String origin = (url.getScheme() + "://" + url.getRawAuthority()).toLowerCase(Locale.ROOT);
        return origin.replaceFirst(origin.startsWith("https") ? ":443$" : ":80$", "");
    }
}
