package io.renderfarm.client.job.journal;

import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.text.Units;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Tells whether the outputs in a journal's lines are still as they were written. A disk is asked of each. A remote
 * store is listed once, at the first question. A file is read only if its size is right and its time is not.
 */
public final class Inventory {
    private static final int TELL_EVERY = 100_000;

    /** How a file compares with its line, without being read. */
    public enum Condition {
        INTACT,
        /** It has the size, but its time or version shows nothing. */
        UNCERTAIN,
        /** It is missing, or has another size. */
        GONE
    }

    private final Location out;

    /** From each listed file's name and size to a part of its version. */
    private final LongMap listed = new LongMap();

    private long count;
    private @Nullable Boolean isListed;
    private @Nullable IOException failure;

    public Inventory(Location out) {
        this.out = out;
    }

    public Condition glance(Entry entry) throws IOException {
        Long content = entry.details().content();
        if (isListed()) {
            int version = listed.get(Fingerprint.of(entry.size(), entry.name()));
            return version == LongMap.ABSENT
                    ? Condition.GONE
                    : content != null && version == part(content) ? Condition.INTACT : Condition.UNCERTAIN;
        }
        return stampOfRightSize(entry)
                .map(now ->
                        content == null && now.modified() == entry.modified() ? Condition.INTACT : Condition.UNCERTAIN)
                .orElse(Condition.GONE);
    }

    /** The line with its file's present time, if the file still has the content that was written. */
    public Optional<Entry> intact(Entry entry) throws IOException {
        return switch (glance(entry)) {
            case INTACT -> Optional.of(entry);
            case UNCERTAIN -> read(entry);
            case GONE -> Optional.empty();
        };
    }

    /** Whether the file may be the one that was written, and nothing can show that. */
    public boolean cannotTell(Entry entry) throws IOException {
        return !canRead(entry) && glance(entry) == Condition.UNCERTAIN;
    }

    /** Whether reading its file would settle an uncertain line. Earlier releases kept a checksum only with a kept date. */
    boolean canRead(Entry entry) throws IOException {
        return entry.checksum() != null || (!isListed() && entry.details().content() != null);
    }

    /** As {@link #intact}, for a line that is uncertain. */
    Optional<Entry> read(Entry entry) throws IOException {
        Optional<Location.Stamp> now = canRead(entry) ? stampOfRightSize(entry) : Optional.empty();
        if (now.isEmpty()) {
            return Optional.empty();
        }
        Long written =
                entry.checksum() != null ? entry.checksum() : entry.details().content();
        try {
            if (!Objects.equals(written, out.resolve(entry.name()).checksum())) {
                return Optional.empty();
            }
        } catch (IOException unreadable) {
            if (isListed()) {
                throw unreadable;
            }
            return Optional.empty();
        }
        boolean keepsDate = Objects.equals(written, entry.details().content());
        Details details = keepsDate ? entry.details() : entry.details().with(null);
        return Optional.of(Entry.of(entry.fingerprint(), now.get(), entry.name(), details, entry.provenance()));
    }

    private Optional<Location.Stamp> stampOfRightSize(Entry entry) throws IOException {
        try {
            return out.resolve(entry.name()).stat().filter(now -> now.size() == entry.size());
        } catch (InvalidPathException notOfThisSystem) {
            return Optional.empty();
        }
    }

    /** Once a listing has failed, every question fails, and none asks the store again. */
    private boolean isListed() throws IOException {
        if (failure != null) {
            throw failure;
        }
        if (isListed == null) {
            try {
                isListed = out.listAll(this::add);
            } catch (IOException e) {
                failure = e;
                throw e;
            }
        }
        return isListed;
    }

    private void add(String name, Location.Stamp stamp) {
        listed.putIfAbsent(
                Fingerprint.of(stamp.size(), name),
                part(Objects.requireNonNullElse(stamp.version(), stamp.modified())));
        if (++count % TELL_EVERY == 0) {
            LoggerFactory.getLogger(Inventory.class).info("listing {}: {}", out, Units.count(count, "object"));
        }
    }

    private static int part(long version) {
        return (int) Long.remainderUnsigned(version, Integer.MAX_VALUE);
    }
}
