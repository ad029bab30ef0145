package io.renderfarm.api.wire;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A filter's entry in the help and the docs. */
public record FilterInfo(String name, String summary, List<Parameter> parameters, String example)
        implements Serializable {
    public FilterInfo {
        parameters = List.copyOf(parameters);
    }

    /**
     * One parameter.
     *
     * @param expects the values that it takes, in words
     * @param fallback its value when left out, or null if it must be given
     */
    public record Parameter(
            String name, String expects, @Nullable String fallback) implements Serializable {}
}
