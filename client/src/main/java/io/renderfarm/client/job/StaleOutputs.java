package io.renderfarm.client.job;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.journal.Inventory;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.packed.LongMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The files that OUT's journal shows this job to have made, that nobody has changed since, and that the job no longer
 * asks for. Only these are ever pruned. The earlier card of a data row that has changed and now fails is one of them,
 * as it may show someone else.
 */
public final class StaleOutputs {
    private final OutFolder out;
    private final Plan plan;
    private final Set<Long> askers;
    private final OptionalLong series;

    /** The files that other jobs in the same OUT have asked for, by {@link Entry#identity}. */
    private final LongMap othersFiles = new LongMap();

    private final List<Entry> candidates = new PackedEntries();

    /** The keys of the files that the job assembles. */
    private final Set<String> assembled = new HashSet<>();

    /** Whether the job draws data rows, any of which may yet fail and give its name up. */
    private final boolean hasRows;

    public StaleOutputs(OutFolder out, Plan plan, Set<Long> askers, OptionalLong series) {
        this.series = series;
        this.askers = askers;
        hasRows = !plan.items().isEmpty() && plan.items().get(0).row().isPresent();
        this.out = out;
        this.plan = plan;
    }

    /** Takes a line of the journal that is not up to date for any of the job's outputs. */
    public void consider(Entry entry) {
        long asker = entry.details().input();
        if (!askers.contains(asker)
                && !series.equals(OptionalLong.of(entry.details().source()))) {
            if (asker != 0) {
                othersFiles.add(entry.identity());
            }
        } else if (hasRows || !plan.claims(entry.name())) {
            candidates.add(entry);
        }
    }

    /** Adds the assembled files of the kinds that the job makes. A job that asks for no video leaves videos alone. */
    public void considerAssemblies(StateFolder state, List<Path> targets) throws IOException {
        Set<String> extensions = new HashSet<>();
        for (Path target : targets) {
            assembled.add(plan.key(out.nameOf(target)));
            extensions.add(NameTemplate.extensionOf(target.toString()));
        }
        try (Journal journal = Journal.ofAssemblies(state)) {
            journal.replay(any -> true, entry -> {
                if (extensions.contains(NameTemplate.extensionOf(entry.name()))
                        && !assembled.contains(plan.key(entry.name()))) {
                    consider(entry);
                }
            });
        }
    }

    /**
     * Their names under OUT, as things stand now.
     *
     * @param failed what was not rendered; a file's or URL's earlier outputs stay, whatever their extension
     */
    public List<String> names(Iterable<Item> failed) {
        LongMap keptStems = new LongMap();
        LongMap givenUp = new LongMap();
        LongMap stillRight = new LongMap();
        LongMap keptSources = new LongMap();
        for (Item item : candidates.isEmpty() ? List.<Item>of() : failed) {
            List<String> expected = item.expected;
            for (int i = 0; i < expected.size(); i++) {
                stillRight.add(item.print(i).inFormat());
                stillRight.add(item.print(i).inAnyFormat());
                if (item.row().isEmpty()) {
                    keptStems.add(stem(expected.get(i)));
                    if (item.outputs.get(i).name().usesDimensions()) {
                        keptSources.add(item.location);
                    }
                } else if (item.problem() == null) {
                    givenUp.add(key(expected.get(i)));
                }
            }
        }
        List<String> names = new ArrayList<>();
        Inventory outputs = new Inventory(out.location());
        for (Entry entry : candidates) {
            boolean asked = assembled.contains(plan.key(entry.name()))
                    || (plan.claims(entry.name()) && !givenUp.contains(key(entry.name())));
            boolean kept = stillRight.contains(entry.fingerprint())
                    || keptStems.contains(stem(entry.name()))
                    || keptSources.contains(entry.details().source())
                    || othersFiles.contains(entry.identity());
            if (!asked && !kept && isOurs(entry, outputs)) {
                names.add(entry.name());
            }
        }
        // Of a sorted stream, distinct() keeps no set.
        return names.stream().sorted().distinct().toList();
    }

    /** Deletes one of the {@link #names}. */
    public void remove(String name) throws IOException {
        out.remove(name);
    }

    /** A journal is a file that anyone may have edited, so its names are held to the rule for outputs. */
    private boolean isOurs(Entry entry, Inventory outputs) {
        try {
            return outputs.holds(entry) && out.admit(entry.name()).equals(entry.name()) && out.isPlain(entry.name());
        } catch (IOException outsideOrASource) {
            return false;
        }
    }

    private long stem(String name) {
        return key(name.substring(0, NameTemplate.extensionDot(name)));
    }

    private long key(String name) {
        return Fingerprint.of(plan.key(name));
    }
}
