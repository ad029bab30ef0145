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
 * @param fileOutput 0 for the picture; else it asks for one of the files, from 1, of a .blend file's File Output nodes
 */
public record Recipe(
        List<Filter> filters,
        @Nullable Format format,
        EncoderSettings encoder,
        Map<String, String> assets,
        ResultRoute route,
        int fileOutput)
        implements Serializable {
    public Recipe {
        filters = List.copyOf(filters);
        assets = Map.copyOf(assets);
    }

    /** A recipe with every other choice left at its default. */
    public static Recipe of(@Nullable Format format, Filter... filters) {
        return new Recipe(List.of(filters), format, EncoderSettings.DEFAULT, Map.of(), ResultRoute.MEMORY, 0);
    }

    /** Whether the result waits on the worker, to be uploaded from there. */
    public boolean isUploaded() {
        return route instanceof ResultRoute.RemoteStore;
    }

    public Recipe with(EncoderOption option, long value) {
        return new Recipe(filters, format, encoder.with(option, value), assets, route, fileOutput);
    }
}
