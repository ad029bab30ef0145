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

/** The URL prefixes under which a worker fetches, or uploads. They are compared part by part, never as plain text. */
public final class AllowedUrls {
    /** What a server may take for the parent folder: two dots, plain or encoded, between any kind of separator. */
    private static final Pattern CLIMBS = Pattern.compile("(^|[/\\\\])\\.\\.([/\\\\;]|$)");

    /** Null for an embedded worker, whose client is its own process. */
    private final @Nullable List<WebAddress> prefixes;

    private final String option;
    private final String verb;

    private AllowedUrls(@Nullable List<WebAddress> prefixes, String option, String verb) {
        this.prefixes = prefixes;
        this.option = option;
        this.verb = verb;
    }

    public static AllowedUrls any() {
        return new AllowedUrls(null, "", "");
    }

    public static AllowedUrls of(List<String> texts) throws IOException {
        return of(texts, "--allow-url", "fetch");
    }

    /** Uploads have prefixes of their own, as a URL that may be read need not be one that may be written. */
    public static AllowedUrls forUploads(List<String> texts) throws IOException {
        return of(texts, "--allow-upload", "upload to");
    }

    private static AllowedUrls of(List<String> texts, String option, String verb) throws IOException {
        List<WebAddress> prefixes = new ArrayList<>();
        for (String text : texts) {
            for (String url : BucketPrefixes.expand(option, text, System.getenv())) {
                prefixes.add(WebAddress.parse(url)
                        .orElseThrow(() -> new IOException(option + " " + Secrets.hide(url)
                                + ": expected a prefix such as https://example.com/photos/ or s3://BUCKET/PREFIX")));
            }
        }
        return new AllowedUrls(prefixes, option, verb);
    }

    /** Refuses a URL that lies under none of the prefixes. */
    public void require(String url) throws RenderException {
        check(url);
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
                    "the worker may not " + verb + " " + url + "; start it with " + option + " " + advice(url));
        }
        return url;
    }

    /**
     * The prefix to suggest. One server may hold everybody's buckets, so for an object it is only the object's folder.
     */
    private static String advice(WebAddress url) {
        return url.origin()
                + (url.query().contains("X-Amz-Signature=") ? url.path().replaceFirst("[^/]*$", "") : "/");
    }

    private static boolean covers(WebAddress prefix, WebAddress url) {
        String folder = prefix.path().endsWith("/") ? prefix.path() : prefix.path() + "/";
        return prefix.origin().equals(url.origin()) && (url.path() + "/").startsWith(folder);
    }
}
