package io.renderfarm.api.plugin;

import java.util.List;

/**
 * A filter that a jar adds to a worker. Name the class, which needs a public constructor without arguments, in {@code
 * META-INF/services/io.renderfarm.api.plugin.FilterPlugin}, and give the jar to {@code --plugins}.
 */
public interface FilterPlugin {
    /** What users write after {@code -f}: lower-case letters, digits and dashes, starting with a letter. */
    String name();

    /** One sentence for {@code renderfarm filters}. */
    String summary();

    /** The parameters, in the order in which users give them. */
    default List<Parameter<?>> parameters() {
        return List.of();
    }

    /** A use of the filter, as typed after {@code -f}. */
    default String example() {
        return name();
    }

    /**
     * Binds the filter to its arguments. This also runs to check a job before it starts, so it should be quick.
     *
     * @throws IllegalArgumentException with a message for users, if the arguments do not go together
     */
    Operation create(Arguments arguments);
}
