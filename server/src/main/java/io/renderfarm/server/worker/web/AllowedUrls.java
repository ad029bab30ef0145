package io.renderfarm.server.worker.web;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The URL prefixes under which a worker fetches. They are compared part by part, never as plain text. */
public final class AllowedUrls {
    /** What some server or other takes for a step up: two dots, plain or encoded, between any kind of separator. */
    private static final Pattern CLIMBS = Pattern.compile("(^|[/\\\\])\\.\\.([/\\\\;]|$)");

    /** Null for an embedded worker, whose client is its own process. */
    private final @Nullable List<WebAddress> prefixes;

    private AllowedUrls(@Nullable List<WebAddress> prefixes) {
        this.prefixes = prefixes;
    }

    public static AllowedUrls any() {
        return new AllowedUrls(null);
    }

    public static AllowedUrls of(List<String> texts) throws IOException {
        List<WebAddress> prefixes = new ArrayList<>();
        for (String text : texts) {
            prefixes.add(WebAddress.parse(text)
                    .orElseThrow(() -> new IOException("--allow-url " + Secrets.hide(text)
                            + ": expected a prefix such as https://example.com/photos/")));
        }
        return new AllowedUrls(prefixes);
    }

    /** Parses a URL that may be fetched, and refuses any other. */
    WebAddress check(String text) throws RenderException {
        return check(WebAddress.parse(text)
                .orElseThrow(() -> new RenderException(
                        Cause.BAD_INPUT,
                        text + " is not an http or https URL"
                                + (text.contains("@") ? "; in a password, write / ? # as %2F %3F %23" : ""))));
    }

    WebAddress check(WebAddress url) throws RenderException {
        if (prefixes != null
                && (CLIMBS.matcher(WebAddress.unescape(url.path())).find()
                        || prefixes.stream().noneMatch(prefix -> covers(prefix, url)))) {
            throw new RenderException(
                    Cause.UNSUPPORTED,
                    "the worker may not fetch " + url + "; start it with --allow-url " + url.origin() + "/");
        }
        return url;
    }

    private static boolean covers(WebAddress prefix, WebAddress url) {
        String folder = prefix.path().endsWith("/") ? prefix.path() : prefix.path() + "/";
        return prefix.origin().equals(url.origin()) && (url.path() + "/").startsWith(folder);
    }
}
