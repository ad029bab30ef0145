package io.renderfarm.client.job.source;

import static java.util.Objects.requireNonNull;

import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.packed.PackedRows;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.Source;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.PrimitiveIterator;
import java.util.Spliterators;
import org.jspecify.annotations.Nullable;

/** The sources that a search has found, at about 60 bytes each. */
final class PackedSources extends FoundSources {
    /** How a source is made again from its address. */
    private enum Kind {
        FILE,
        URL,
        /** One that has no address, or that text cannot hold. */
        WHOLE
    }

    private static final List<Kind> KINDS = List.of(Kind.values());

    private final PackedRows rows = new PackedRows(10, 5);
    private final Map<Integer, Source> wholeSources = new HashMap<>();
    private final List<List<OutputSpec>> outputLists = new ArrayList<>();
    private final Map<List<OutputSpec>, Integer> outputListIndexes = new HashMap<>();
    private int[] groups = new int[16];
    private long outputs;

    @Override
    public boolean add(FoundSource found) {
        int index = size();
        Source source = found.source();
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
        SourceState state = found.state();
        long[] numbers = {
            endsWithName ? 1 : 0,
            KINDS.indexOf(kind),
            found.location(),
            state.stamp(),
            state.bytes(),
            state.modified(),
            state.mark(),
            indexOf(found.outputs()),
            found.asker(),
            found.page()
        };
        rows.add(numbers, source.name(), start, found.part().focus(), pack(found.row()), pack(found.problem()));
        if (index == groups.length) {
            groups = Arrays.copyOf(groups, index + index / 2);
        }
        groups[index] = found.group();
        outputs += found.outputs().size();
        return true;
    }

    private int indexOf(List<OutputSpec> list) {
        return outputListIndexes.computeIfAbsent(list, first -> {
            outputLists.add(first);
            return outputLists.size() - 1;
        });
    }

    /** Takes the numbers and texts in the order in which {@link #add} gave them. */
    @Override
    public FoundSource get(int index) {
        PackedRows.Row row = rows.get(index);
        PrimitiveIterator.OfLong numbers = Spliterators.iterator(Arrays.spliterator(row.numbers()));
        Iterator<String> texts = Arrays.asList(row.texts()).iterator();
        String name = texts.next();
        String address = numbers.nextLong() == 1 ? texts.next() + name : texts.next();
        Source source = switch (KINDS.get((int) numbers.nextLong())) {
            case FILE -> Source.of(Path.of(address));
            case URL -> Source.of(URI.create(address));
            case WHOLE -> requireNonNull(wholeSources.get(index));
        };
        return new FoundSource(
                source.named(name),
                groups[index],
                numbers.nextLong(),
                new SourceState(numbers.nextLong(), numbers.nextLong(), numbers.nextLong(), numbers.nextLong()),
                outputLists.get((int) numbers.nextLong()),
                numbers.nextLong(),
                new FoundSource.Part((int) numbers.nextLong(), texts.next()),
                unpack(texts.next()),
                unpack(texts.next()));
    }

    private static String pack(@Nullable String text) {
        return text == null ? "" : "!" + text;
    }

    private static @Nullable String unpack(String packed) {
        return packed.isEmpty() ? null : packed.substring(1);
    }

    @Override
    public OptionalLong checksum(int index) {
        FoundSource found = get(index);
        Location file = found.source().path().map(FileLocation::new).orElse(null);
        if (file == null) {
            return found.isRemoteFile() ? OptionalLong.of(found.state().mark()) : OptionalLong.empty();
        }
        try {
            long checksum = file.checksum();
            Location.Stamp seen =
                    new Location.Stamp(found.state().bytes(), found.state().modified());
            return file.stat().equals(Optional.of(seen)) ? OptionalLong.of(checksum) : OptionalLong.empty();
        } catch (IOException unreadable) {
            return OptionalLong.empty();
        }
    }

    @Override
    public int size() {
        return rows.size();
    }

    @Override
    public int group(int index) {
        return groups[index];
    }

    @Override
    public long outputs() {
        return outputs;
    }
}
