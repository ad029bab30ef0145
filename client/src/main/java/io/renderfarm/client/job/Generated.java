package io.renderfarm.client.job;

import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.tracker.Source;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A source that is no file, such as a scene's frame. It is worked out from its index whenever it is needed.
 *
 * @param stamp covers all that it is made from
 * @param row the file and line of its data row, if it has one
 */
public record Generated(
        Source source,
        long stamp,
        @Nullable String row,
        @Nullable String problem) {

    /** So many of them, all in group 0. With a {@code series}, they are rows of that {@link Job#series}. */
    static Items items(
            int count, IntFunction<Generated> sources, List<OutputSpec> outputs, long asker, OptionalLong series) {
        return new Items() {
            @Override
            public Item get(int index) {
                Item item = sources.apply(Objects.checkIndex(index, count)).item(outputs);
                item.asker = asker;
                item.recordedSource = series.orElse(item.location);
                return item;
            }

            @Override
            public int size() {
                return count;
            }

            @Override
            int group(int index) {
                return 0;
            }

            @Override
            long outputs() {
                return (long) count * outputs.size();
            }
        };
    }

    private Item item(List<OutputSpec> outputs) {
        // Two rows that fail may have one name, and are still two errors.
        long location = Fingerprint.of(problem == null ? source.name() : row + source.name());
        Item item = new Item(
                source, 0, location, stamp, outputs, problem == null || row == null ? problem : row + ": " + problem);
        item.row = row;
        return item;
    }
}
