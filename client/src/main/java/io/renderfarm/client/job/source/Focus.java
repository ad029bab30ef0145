package io.renderfarm.client.job.source;

import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.format.FocalPoint;
import java.util.List;

/** Gives a source the focal point that its row of a list has. */
final class Focus {
    private Focus() {}

    /** The column is not read unless an output has the gravity {@code smart}, as a list may use it for something else. */
    static FoundSource given(FoundSource source, String focus) {
        if (focus.isEmpty() || source.outputs().stream().noneMatch(spec -> anySmart(spec.filters()))) {
            return source;
        }
        var unused = FocalPoint.parse(focus);
        return source.focusedOn(focus);
    }

    private static boolean anySmart(List<Filter> filters) {
        return filters.stream()
                .filter(filter ->
                        filter.name().equals("resize") || filter.name().equals("crop"))
                .flatMap(filter -> filter.arguments().stream())
                .anyMatch(argument -> argument.matches("(?i)(gravity\\s*=\\s*)?smart"));
    }
}
