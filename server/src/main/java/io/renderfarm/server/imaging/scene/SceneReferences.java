package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The files and variables that a scene names, gathered while it is read. */
final class SceneReferences {
    static final String FRAME = "frame";

    /** What a layer counts for, beside the points of shapes and the files of sequences. */
    static final int POINTS_PER_LAYER = 20;

    private static final int MAX_POINTS = 1_000_000;

    private int points;
    private final Set<Asset> assets = new LinkedHashSet<>();
    private final Set<String> variables = new LinkedHashSet<>();

    /** The value as text that may hold variables. */
    String text(Yaml value) throws RenderException {
        String text = value.text();
        variables.addAll(Variables.in(text));
        return text;
    }

    /** Notes a file, whose name may hold the variables of a data row. */
    void file(Asset asset, Yaml where) throws RenderException {
        if (asset.name().isBlank()) {
            throw where.error(where.key() + " must name a file");
        }
        if (Variables.in(asset.name()).contains(FRAME)) {
            throw where.error("a file's name cannot hold {frame}; list the files in an image layer's sequence");
        }
        variables.addAll(Variables.in(asset.name()));
        assets.add(asset);
    }

    /** Bounds the scene's size, which YAML aliases can multiply beyond that of any file. */
    void count(int more, Fields where) throws RenderException {
        points += more;
        if (points > MAX_POINTS) {
            throw where.error("the scene has more than " + MAX_POINTS / POINTS_PER_LAYER + " layers or " + MAX_POINTS
                    + " points");
        }
    }

    List<Asset> assets() {
        return List.copyOf(assets);
    }

    /** Those that a data row must supply. */
    List<String> variables() {
        return variables.stream().filter(name -> !name.equals(FRAME)).toList();
    }
}
