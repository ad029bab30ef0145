package io.renderfarm.client.tracker;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.farm.Origin;
import io.renderfarm.client.store.lookup.Stores;
import java.awt.image.BufferedImage;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A picture to load. Sources are immutable. Two of the same path or URL are equal; any other equals only itself. */
public final class Source {
    private final Origin origin;
    private final @Nullable String name;
    private final Map<String, String> row;

    Source(Origin origin, @Nullable String name, Map<String, String> row) {
        this.origin = origin;
        this.name = name;
        this.row = row;
    }

    /** A file. It is read when its turn comes. */
    public static Source of(Path file) {
        return new Source(new Origin.File(requireNonNull(file)), null, Map.of());
    }

    /**
     * An http or https URL, or an object as {@code s3://BUCKET/KEY} with the key escaped as a URI's path is. A worker
     * fetches it.
     *
     * @throws IllegalArgumentException for any other URI
     */
    public static Source of(URI url) {
        if (Stores.isRemote(url)) {
            return new Source(new Origin.Url(new Stores().remote(url).uri()), null, Map.of());
        } else if (!"http".equalsIgnoreCase(url.getScheme()) && !"https".equalsIgnoreCase(url.getScheme())) {
            throw new IllegalArgumentException(Secrets.hide(url.toString()) + " is not an http, https or s3 URL");
        }
        return new Source(new Origin.Url(url), null, Map.of());
    }

    /** The content of a picture file. The array is copied. */
    public static Source of(byte[] content) {
        return new Source(new Origin.Bytes(content.clone()), null, Map.of());
    }

    /** An image as it is now. */
    public static Source of(BufferedImage image) {
        return new Source(new Origin.Bytes(Images.toPng(image)), null, Map.of());
    }

    /** Pixels as they are now: row by row, sRGB with alpha on top, not premultiplied. */
    public static Source ofPixels(int width, int height, int[] argb) {
        if (width < 1 || height < 1 || (long) width * height != argb.length) {
            throw new IllegalArgumentException(argb.length + " pixels do not make " + width + "x" + height);
        }
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
        image.getRaster().setDataElements(0, 0, width, height, argb);
        return of(image);
    }

    /** An equal source that errors, status and the variables of text call by this name. */
    public Source named(String name) {
        return new Source(origin, requireNonNull(name), row);
    }

    /** The name that it was given, or else its path or URL, with any password or signature as {@code ***}. */
    public String name() {
        return name != null
                ? name
                : path().map(Path::toString)
                        .or(() -> url().map(url -> Secrets.hide(url.toString())))
                        .orElse("(bytes)");
    }

    /** The file, if it is one. */
    public Optional<Path> path() {
        return origin instanceof Origin.File file ? Optional.of(file.path()) : Optional.empty();
    }

    /** The URL, if it is one. */
    public Optional<URI> url() {
        return origin instanceof Origin.Url url ? Optional.of(url.url()) : Optional.empty();
    }

    Source with(String variable, String value) {
        Map<String, String> more = new HashMap<>(row);
        more.put(variable, value);
        return new Source(origin, name, Map.copyOf(more));
    }

    Origin origin() {
        return origin;
    }

    /** The last part of its name; of an unnamed URL, without the query. */
    String fileName() {
        String full = name == null && origin instanceof Origin.Url url
                ? Objects.toString(url.url().getPath(), "")
                : name();
        return full.substring(Math.max(full.lastIndexOf('/'), full.lastIndexOf(File.separatorChar)) + 1);
    }

    /** What <code>{name}</code> and its kin stand for. A data row's columns come first. */
    Map<String, String> variables() {
        String file = fileName();
        int dot = file.lastIndexOf('.');
        Map<String, String> variables =
                new HashMap<>(Map.of("name", dot > 0 ? file.substring(0, dot) : file, "file", file, "path", name()));
        variables.putAll(row);
        return variables;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Source source && origin.equals(source.origin) && row.equals(source.row);
    }

    @Override
    public int hashCode() {
        return origin.hashCode() * 31 + row.hashCode();
    }

    @Override
    public String toString() {
        return name();
    }
}
