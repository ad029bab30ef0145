package io.renderfarm.api.wire;

import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to make one output.
 *
 * @param format null for the source's own where it can be written, else JPEG, or PNG for a picture with alpha
 * @param assets content hashes by file name as the filters write it
 * @param writeTo a temporary file on a shared file system to write; or the URL of a folder, to keep the bytes for
 *     {@link RemoteTracker#put} if uploads are allowed there; or null to send the bytes back
 */
public record Recipe(
        List<Filter> filters,
        @Nullable Format format,
        EncoderSettings encoder,
        Map<String, String> assets,
        @Nullable String writeTo)
        implements Serializable {
    public Recipe {
        filters = List.copyOf(filters);
        assets = Map.copyOf(assets);
    }

    /** A recipe with every other choice left at its default. */
    public static Recipe of(@Nullable Format format, Filter... filters) {
        return new Recipe(List.of(filters), format, EncoderSettings.DEFAULT, Map.of(), null);
    }

    /** Whether the result waits on the worker, to be uploaded from there. */
    public boolean isUploaded() {
        return writeTo != null && isUrl(writeTo);
    }

    /** Tells the two kinds of {@link #writeTo} apart. */
    public static boolean isUrl(String place) {
        return place.startsWith("http://") || place.startsWith("https://");
    }

    public Recipe with(EncoderOption option, long value) {
        return new Recipe(filters, format, encoder.with(option, value), assets, writeTo);
    }
}
