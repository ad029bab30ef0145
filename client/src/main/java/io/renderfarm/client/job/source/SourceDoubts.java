package io.renderfarm.client.job.source;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Signs that a job did not see all of its sources, as when a disk is not mounted. */
public final class SourceDoubts {
    /**
     * Why a source that was not found may still exist.
     *
     * @param concernsAll whether it casts doubt on the whole search, so that nothing at all is pruned
     */
    public record Doubt(String reason, boolean concernsAll) {}

    /** {@code mirrored} says whether the names of outputs from it would hold its name. */
    private record Folder(Doubt doubt, boolean mirrored) {}

    private @Nullable Doubt general;

    /** The folders inside an INPUT that show no pictures, by their paths under it. */
    private final Map<String, Folder> folders = new LinkedHashMap<>();

    /** The fingerprints of the names of files that are there, but do not look like pictures. */
    private final LongMap unrecognised = new LongMap();

    SourceDoubts() {}

    /** Notes something that stops all pruning. */
    public void add(String source, String why) {
        general = general != null ? general : new Doubt(source + ": " + why, true);
    }

    /** Any tree may have such a folder, so it matters only if outputs came from it. */
    void addFolder(Path folder, String name, Doubt why, List<OutputSpec> outputs) {
        boolean mirrored = outputs.stream()
                .allMatch(spec -> spec.name().uses("dir") || spec.name().uses("path"));
        folders.putIfAbsent(
                name + "/", new Folder(new Doubt(folder + ": " + why.reason(), why.concernsAll()), mirrored));
    }

    /** A picture that is known by its content alone is passed over once it is damaged, and has not gone. */
    void addUnrecognised(String name) {
        unrecognised.add(Fingerprint.of(name));
    }

    /** Why the source of this line's output may only seem to be gone. */
    public Optional<Doubt> about(Entry entry) {

        if (general != null) {
            return Optional.of(general);
        } else if (entry.sourceName().isEmpty()) {
            return guessFromName(entry.name());
        }
        String source = entry.sourceName().get();
        for (int end = source.indexOf('/'); end >= 0; end = source.indexOf('/', end + 1)) {
            Folder folder = folders.get(source.substring(0, end + 1));
            if (folder != null) {
                return Optional.of(folder.doubt());
            }
        }
        return unrecognised.contains(Fingerprint.of(source))
                ? Optional.of(new Doubt(source + " is still there, but no longer looks like a picture", false))
                : Optional.empty();
    }

    /** For a line that does not name its source, as those of earlier releases do not. */
    private Optional<Doubt> guessFromName(String output) {
        return folders.entrySet().stream()
                .filter(folder -> folder.getValue().mirrored()
                        ? output.contains(folder.getKey())
                        : folder.getValue().doubt().concernsAll())
                .map(folder -> folder.getValue().doubt())
                .findFirst();
    }
}
