package io.renderfarm.api.wire;

import java.io.Serializable;
import java.util.List;

/**
 * What a client must know of a scene to schedule it.
 *
 * @param variables the <code>{names}</code> that the scene uses and a data row must supply
 */
public record SceneInfo(
        int width, int height, int frames, double fps, List<Asset> assets, List<String> variables, PageSize page)
        implements Serializable {
    public SceneInfo {
        assets = List.copyOf(assets);
        variables = List.copyOf(variables);
    }
}
