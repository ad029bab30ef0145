package io.renderfarm.api.wire;

import io.renderfarm.api.Engine;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * One attempt at one source and all its renditions.
 *
 * @param attempt unique within the client; a result counts only if this is still the task's current attempt
 * @param id the group; lower goes first
 * @param name what logs and status call the source
 * @param recipes none means that the source is only decoded, to see that it can be
 * @param variables what <code>{name}</code> stands for in text
 * @param isolated whether to render in a process of its own, because the picture may have killed a worker
 * @param retry whether an earlier attempt failed or was lost
 */
public record Attempt(
        long attempt,
        int id,
        String name,
        Payload source,
        List<Recipe> recipes,
        Map<String, String> variables,
        Engine engine,
        long deadlineMillis,
        boolean isolated,
        boolean retry)
        implements Serializable {
    public Attempt {
        recipes = List.copyOf(recipes);
        variables = Map.copyOf(variables);
    }
}
