package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.CodecPackages;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.Recipe;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a task asks of a worker.
 *
 * @param writes the formats that its renditions name
 * @param source the format that the source's name suggests. Only a preference, as content decides.
 * @param keepsFormat whether some rendition is to be in the source's format
 * @param blender the least Blender that can render it, if it is a frame of a .blend file
 */
public record Needs(
        Engine engine,
        Set<Format> writes,
        Set<String> filters,
        @Nullable Format source,
        boolean keepsFormat,
        @Nullable BlenderInfo blender) {
    public static Needs of(Engine engine, List<Recipe> recipes, @Nullable Format source) {
        Set<Format> writes = EnumSet.noneOf(Format.class);
        Set<String> filters = new TreeSet<>();
        boolean keepsFormat = false;
        for (Recipe recipe : recipes) {
            Format format = recipe.format();
            if (format == null) {
                keepsFormat = true;
            } else {
                writes.add(format);
            }
            recipe.filters().forEach(filter -> filters.add(filter.name()));
        }
        return new Needs(engine, writes, filters, source, keepsFormat, null);
    }

    public Needs with(BlenderInfo least) {
        return new Needs(engine, writes, filters, source, keepsFormat, least);
    }

    private boolean blenderIsMetBy(Capabilities worker) {
        return blender == null || (worker.blender() != null && worker.blender().meets(blender));
    }

    public boolean metBy(Capabilities worker) {
        return worker.has(engine)
                && blenderIsMetBy(worker)
                && worker.filters().containsAll(filters)
                && writes.stream().allMatch(format -> worker.writes(engine, format));
    }

    /** Says what is lacking and what to install, given that none of these workers meets the needs. */
    public String lack(List<Capabilities> workers) {
        if (blender != null && workers.stream().noneMatch(this::blenderIsMetBy)) {
            return "no worker is left that can render it with Blender " + blender.version();
        }
        Set<String> known = workers.stream()
                .flatMap(worker -> worker.filters().stream())
                .collect(Collectors.toCollection(TreeSet::new));
        for (String filter : filters) {
            if (!known.contains(filter)) {
                return "unknown filter '" + filter + "'"
                        + Nearest.to(filter, known)
                                .map(near -> "; did you mean '" + near + "'?")
                                .orElse("; see renderfarm filters");
            }
        }
        String install = workers.stream()
                .flatMap(worker -> worker.missing().stream())
                .findFirst()
                .map(line -> ": " + line)
                .orElse("");
        if (workers.stream().noneMatch(worker -> worker.has(engine))) {
            return "no worker has the " + engine + " engine" + install;
        }
        for (Format format : writes) {
            if (workers.stream().noneMatch(worker -> worker.writes(engine, format))) {
                boolean vipsWould = FormatTable.of(format).has(FormatTable.Trait.NEEDS_LIBVIPS);
                return "no worker can write " + format
                        + (vipsWould && install.isEmpty()
                                ? "; that needs " + CodecPackages.forWriting(format) + ", and --engine auto or vips"
                                : install);
            }
        }
        return "no one worker has all of the filters " + filters + " and the formats " + writes;
    }
}
