package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.source.FoundSource;
import io.renderfarm.client.job.source.FoundSources;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a whole job's sources, lower groups first, and their outputs one after another, so that what a plan knows of
 * either is a place in an array or a bit.
 */
final class JobNumbering {
    private final FoundSources found;

    /** The index among those found of each number; null if they were found in order. */
    private final int @Nullable [] order;

    /** The number of each entered source's first output, and after the last of them how many outputs there are. */
    private final int[] firstOutputs;

    /** The outputs of the few sources that have kept only some of theirs. */
    private final Map<Integer, List<OutputSpec>> narrowed = new HashMap<>();

    private int entered;

    JobNumbering(FoundSources found) {
        this.found = found;
        this.order = orderOf(found);
        this.firstOutputs = new int[found.size() + 1];
    }

    private static int @Nullable [] orderOf(FoundSources found) {
        int size = found.size();
        int sorted = 1;
        while (sorted < size && found.group(sorted - 1) <= found.group(sorted)) {
            sorted++;
        }
        return sorted >= size
                ? null
                : IntStream.range(0, size)
                        .mapToLong(index -> (long) found.group(index) << Integer.SIZE | index)
                        .sorted()
                        .mapToInt(key -> (int) key)
                        .toArray();
    }

    int size() {
        return found.size();
    }

    /** Makes the source that has this number. */
    FoundSource source(int number) {
        FoundSource source = found.get(indexOf(number));
        List<OutputSpec> kept = narrowed.isEmpty() ? null : narrowed.get(number);
        return kept == null ? source : source.keeping(kept);
    }

    int group(int number) {
        return found.group(indexOf(number));
    }

    /** As {@link FoundSources#checksum}. */
    OptionalLong checksum(int number) {
        return found.checksum(indexOf(number));
    }

    private int indexOf(int number) {
        return order == null ? number : order[number];
    }

    /** Numbers the outputs that the next source keeps, which may be none. */
    void enter(FoundSource source, List<OutputSpec> kept) {
        if (!kept.isEmpty() && kept.size() < source.outputs().size()) {
            narrowed.put(entered, List.copyOf(kept));
        }
        firstOutputs[entered + 1] = firstOutputs[entered] + kept.size();
        entered++;
    }

    /** How many outputs have been numbered. */
    int allOutputs() {
        return firstOutputs[entered];
    }

    /** The number of an output of a source that has been entered, or is the next to be. */
    int outputNumber(int source, int output) {
        return firstOutputs[source] + output;
    }

    /** How many outputs a source has kept. */
    int outputs(int source) {
        return firstOutputs[source + 1] - firstOutputs[source];
    }

    /** The number of the source that has the output with this number. */
    int sourceOf(int outputNumber) {
        int low = 0;
        for (int high = entered; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (firstOutputs[middle] <= outputNumber) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** Which of its source's outputs has this number, counted from 0. */
    int placeInSource(int outputNumber) {
        return outputNumber - firstOutputs[sourceOf(outputNumber)];
    }
}
