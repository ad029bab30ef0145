package io.renderfarm.api.wire;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a worker can do.
 *
 * @param engines those that work, the preferred one first
 * @param missing why an engine does not work and what to install, one line each
 * @param blender null unless it renders .blend files
 */
public record Capabilities(
        List<EngineInfo> engines,
        List<String> missing,
        Set<String> filters,
        @Nullable BlenderInfo blender) implements Serializable {
    public Capabilities {
        engines = List.copyOf(engines);
        missing = List.copyOf(missing);
        filters = Set.copyOf(filters);
    }

    public Capabilities(List<EngineInfo> engines, List<String> missing, Set<String> filters) {
        this(engines, missing, filters, null);
    }

    public Capabilities with(@Nullable BlenderInfo itsBlender) {
        return new Capabilities(engines, missing, filters, itsBlender);
    }

    /**
     * One working engine. Its sets cannot be changed, and are not copied, as in the worker's own process they try a
     * codec only when they are asked about it.
     */
    public record EngineInfo(Engine engine, String version, Set<Format> reads, Set<Format> writes)
            implements Serializable {}

    public boolean has(Engine engine) {
        return any(engine, info -> true);
    }

    public boolean reads(Engine engine, Format format) {
        return any(engine, info -> info.reads().contains(format));
    }

    public boolean writes(Engine engine, Format format) {
        return any(engine, info -> info.writes().contains(format));
    }

    private boolean any(Engine engine, Predicate<EngineInfo> test) {
        for (EngineInfo info : engines) {
            if ((engine == Engine.AUTO || info.engine() == engine) && test.test(info)) {
                return true;
            }
        }
        return false;
    }
}
