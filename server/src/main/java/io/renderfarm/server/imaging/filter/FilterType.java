package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.FilterInfo;
import io.renderfarm.server.imaging.picture.Step;
import java.util.List;
import java.util.function.Function;

/**
 * A filter's help and how to make its steps.
 *
 * @param takesList whether the leading numbers together form the first argument, as those of a matrix do
 * @param factory throws {@link IllegalArgumentException} for arguments that do not go together
 */
record FilterType(
        String summary,
        String example,
        List<Parameter<?>> parameters,
        boolean takesList,
        Function<Arguments, List<Step>> factory) {
    /** A filter of one step. */
    static FilterType of(
            String summary, String example, Function<Arguments, Step> factory, Parameter<?>... parameters) {
        return new FilterType(
                summary, example, List.of(parameters), false, arguments -> List.of(factory.apply(arguments)));
    }

    FilterType takingList() {
        return new FilterType(summary, example, parameters, true, factory);
    }

    FilterInfo info(String name) {
        List<FilterInfo.Parameter> described = parameters.stream()
                .map(p -> new FilterInfo.Parameter(
                        p.name(), p.expects(), p.fallback().orElse(null)))
                .toList();
        return new FilterInfo(name, summary, described, example);
    }
}
