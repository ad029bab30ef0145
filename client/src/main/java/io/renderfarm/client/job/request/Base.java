package io.renderfarm.client.job.request;

import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.lookup.Stores;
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
    private final @Nullable RemoteLocation prefix;

    private Base(@Nullable Path folder, @Nullable WebAddress site, @Nullable RemoteLocation prefix) {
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
        if (Stores.isRemote(text)) {
            return new Base(null, null, new Stores().remote(text));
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

    /** A remote file's or folder's path under it, if it is remote. */
    public Optional<String> nameOf(RemoteLocation named) {
        return Optional.ofNullable(prefix)
                .map(above -> above.pathOf(named)
                        .orElseThrow(() -> new IllegalArgumentException(named + ": is not under --base " + above)));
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
