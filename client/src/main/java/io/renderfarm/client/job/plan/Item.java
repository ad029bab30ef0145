package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.request.OutputFingerprints;
import io.renderfarm.client.job.source.FoundSource;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One source of a plan, with the outputs that it has there. A plan keeps no item: it makes one anew whenever it is needed.
 *
 * @param number its place among all of the plan's items, whatever their shard, by which {@link Plan#item} makes it again
 */
public record Item(int number, FoundSource found, List<PlannedOutput> outputs) {
    public int group() {
        return found.group();
    }

    /** Why it cannot be rendered, if that is known already. */
    public @Nullable String problem() {
        return found.problem();
    }

    /** The file and line of the data row that it draws, if it draws one. */
    public Optional<String> row() {
        return Optional.ofNullable(found.row());
    }

    /** As {@link FoundSource#origin}. */
    public String origin() {
        return found.origin();
    }

    public boolean isUpToDate() {
        return outputs.stream().allMatch(PlannedOutput::isUpToDate);
    }

    /** The expected names under OUT of the outputs that are to be written. */
    public List<String> toWrite() {
        return outputs.stream()
                .filter(output -> problem() == null && !output.isUpToDate())
                .map(PlannedOutput::expectedName)
                .toList();
    }

    /** What a line of the journal has if neither the source's place, size and time nor the rendition have changed. */
    OutputFingerprints fingerprints(int output) {
        return outputs.get(output)
                .rendition()
                .of(found.state().stamp(), outputs.get(output).expectedName());
    }

    /** What it has as its {@link Provenance#recipe}, wherever and whenever the source was. */
    OutputFingerprints recipes(int output) {
        return outputs.get(output)
                .rendition()
                .of(found.identity(), outputs.get(output).expectedName());
    }
}
