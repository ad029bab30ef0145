package io.renderfarm.client.job;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Signs that a job did not see all of its sources, as when a disk is not mounted. Nothing is pruned after one. */
public final class SourceDoubts {
    private @Nullable String general;

    /** Folders inside an INPUT that show nothing: for each, what the names of its outputs would hold, and the reason. */
    private final Map<String, String> hollow = new LinkedHashMap<>();

    SourceDoubts() {}

    /** Notes something that stops all pruning. */
    public void add(Path path, String why) {
        add(path.toString(), why);
    }

    void add(String source, String why) {
        general = general != null ? general : source + ": " + why;
    }

    /** Any tree may have an empty folder, so one matters only if outputs may have come from it. */
    void addHollow(Path folder, String name, String why, List<OutputSpec> outputs) {
        boolean mirrored = outputs.stream()
                .allMatch(spec -> spec.name().uses("dir") || spec.name().uses("path"));
        hollow.putIfAbsent(mirrored ? name + "/" : "", folder + ": " + why);
    }

    /** Why these outputs must not be pruned, if they must not. */
    public Optional<String> against(List<String> stale) {
        return Optional.ofNullable(general)
                .or(() -> hollow.entrySet().stream()
                        .filter(folder -> stale.stream().anyMatch(name -> name.contains(folder.getKey())))
                        .map(Map.Entry::getValue)
                        .findFirst());
    }
}
