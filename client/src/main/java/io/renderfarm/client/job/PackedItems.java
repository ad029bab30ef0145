package io.renderfarm.client.job;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.format.SourceVariable;
import io.renderfarm.client.job.packed.PackedRows;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.Source;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The items that listing has found, at about 40 bytes each. */
final class PackedItems extends Items {
    /** How a source is made again from its address. */
    private enum Kind {
        FILE,
        URL,
        /** One that has no address, or that text cannot hold. */
        WHOLE
    }

    private static final List<Kind> KINDS = List.of(Kind.values());

    private final PackedRows rows = new PackedRows(7, 4);
    private final Map<Integer, Source> wholeSources = new HashMap<>();
    private final List<List<OutputSpec>> outputLists = new ArrayList<>();
    private final Map<List<OutputSpec>, Integer> outputListIndexes = new HashMap<>();
    private int[] groups = new int[16];
    private long outputs;

    @Override
    public boolean add(Item item) {
        int index = size();
        Source source = item.source();
        String address = source.path()
                .map(Path::toString)
                .or(() -> source.url().map(URI::toString))
                .orElse("");
        Kind kind = source.path().isPresent() ? Kind.FILE : Kind.URL;
        // U+FFFD stands for bytes of a path that are not valid in this locale.
        if (address.isEmpty() || address.indexOf(0xfffd) >= 0) {
            kind = Kind.WHOLE;
            wholeSources.put(index, source);
        }
        // Most addresses end with the name, and what is left is the same for a whole INPUT.
        boolean endsWithName = address.endsWith(source.name());
        String start = endsWithName
                ? address.substring(0, address.length() - source.name().length())
                : address;
        rows.add(
                new long[] {
                    item.location,
                    item.stamp,
                    item.asker,
                    indexOf(item.outputs),
                    item.page,
                    KINDS.indexOf(kind),
                    endsWithName ? 1 : 0
                },
                source.name(),
                start,
                item.focus(),
                item.problem() == null ? "" : "!" + item.problem());
        if (index == groups.length) {
            groups = Arrays.copyOf(groups, index + index / 2);
        }
        groups[index] = item.group();
        outputs += item.outputs.size();
        return true;
    }

    private int indexOf(List<OutputSpec> list) {
        return outputListIndexes.computeIfAbsent(list, first -> {
            outputLists.add(first);
            return outputLists.size() - 1;
        });
    }

    @Override
    public Item get(int index) {
        PackedRows.Row row = rows.get(index);
        long[] numbers = row.numbers();
        int page = (int) numbers[4];
        String name = row.texts()[0];
        String address = numbers[6] == 1 ? row.texts()[1] + name : row.texts()[1];
        String focus = row.texts()[2];
        String problem = row.texts()[3];
        Source source = switch (KINDS.get((int) numbers[5])) {
            case FILE -> Source.of(Path.of(address));
            case URL -> Source.of(URI.create(address));
            case WHOLE -> requireNonNull(wholeSources.get(index));
        };
        if (!focus.isEmpty()) {
            source = InternalAccess.with(source, SourceVariable.FOCUS.key, focus);
        }
        if (page > 0) {
            source = InternalAccess.with(source, SourceVariable.PAGE.key, Integer.toString(page));
        }
        Item item = new Item(
                source.named(name),
                groups[index],
                numbers[0],
                numbers[1],
                outputLists.get((int) numbers[3]),
                problem.isEmpty() ? null : problem.substring(1));
        item.asker = numbers[2];
        item.page = page;
        item.focus = focus;
        return item;
    }

    @Override
    public int size() {
        return rows.size();
    }

    @Override
    int group(int index) {
        return groups[index];
    }

    @Override
    long outputs() {
        return outputs;
    }
}
