package io.renderfarm.client.job.request;

import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.text.Urls;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code --base}: the folder, URL or prefix in a bucket under which sources keep their paths. A source of another kind is named as without it. */
public final class Base {
    public static final Base NONE = new Base(null, null, null);

    private final @Nullable Path folder;
    private final @Nullable WebAddress site;
    private final @Nullable BucketKey prefix;

    private Base(@Nullable Path folder, @Nullable WebAddress site, @Nullable BucketKey prefix) {
        this.prefix = prefix;
        this.folder = folder;
        this.site = site;
    }

    /**
     * Reads it as it was typed.
     *
     * @throws IllegalArgumentException if it is no folder's path and no URL
     */
    public static Base parse(String text) {
        if (BucketKey.isOne(text)) {
            return new Base(null, null, BucketKey.parse(text));
        }
        URI url = Urls.isUrl(text) ? Urls.parse(text) : null;
        if (url == null || url.getScheme().equals("file")) {
            return new Base(
                    (url == null ? Path.of(text) : Path.of(url))
                            .toAbsolutePath()
                            .normalize(),
                    null,
                    null);
        }
        return new Base(
                null,
                WebAddress.parse(url.toString())
                        .orElseThrow(() -> new IllegalArgumentException(text + ": is not a URL")),
                null);
    }

    /** A file's or folder's path under it, if it is a folder. */
    public Optional<String> nameOf(Path path) {
        if (folder == null) {
            return Optional.empty();
        }
        Path absolute = path.toAbsolutePath().normalize();
        if (!absolute.startsWith(folder)) {
            throw new IllegalArgumentException(path + ": is not under --base " + folder);
        }
        return Optional.of(folder.relativize(absolute).toString().replace(File.separatorChar, '/'));
    }

    /** An object's or a folder's key under it, if it is in a bucket. */
    public Optional<String> nameOf(BucketKey named) {
        if (prefix != null && !prefix.holds(named)) {
            throw new IllegalArgumentException(named + ": is not under --base " + prefix);
        }
        return Optional.ofNullable(prefix)
                .map(above -> named.key().substring(above.prefix().length()));
    }

    /** A URL's path under it, or the last part of that path if it is a folder. */
    public String nameOf(URI url) {
        if (site == null) {
            return Urls.fileName(url);
        }
        List<String> above = Urls.fileNames(site.path());
        List<String> parts = WebAddress.parse(url.toString())
                .filter(address -> address.origin().equals(site.origin()))
                .map(address -> Urls.fileNames(address.path()))
                .filter(all -> all.size() >= above.size()
                        && all.subList(0, above.size()).equals(above))
                .orElseThrow(() -> new IllegalArgumentException(url + ": is not under --base " + site));
        return parts.size() == above.size()
                ? Urls.fileName(url)
                : String.join("/", parts.subList(above.size(), parts.size()));
    }
}
