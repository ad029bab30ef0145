package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Inventory;
import io.renderfarm.client.job.source.SourceDoubts;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rule for old outputs. One is stale only if it is this job's alone, nobody has changed it, and either its source is
 * known to be gone or that source's new outputs exist. The card of a data row that has changed and now fails is stale
 * too, as it may show someone else.
 */
public final class LeftoverSearch {
    private final Plan plan;
    private final OtherLines lines;
    private final SourceDoubts doubts;
    private final Inventory outputs;
    private final Set<String> stale = new HashSet<>();
    private final Set<String> doubtful = new HashSet<>();
    private final Set<String> awaitingReplacement = new HashSet<>();
    private final Set<String> unclaimed = new HashSet<>();
    private SourceDoubts.@Nullable Doubt gravest;
    private @Nullable String lostInput;

    private LeftoverSearch(Plan plan, OtherLines lines, SourceDoubts doubts) {
        this.plan = plan;
        this.lines = lines;
        this.doubts = doubts;
        this.outputs = new Inventory(plan.out().location());
    }

    /** Finds the leftovers as things stand now, after a run of the whole job in which these sources {@code failed}. */
    public static Leftovers find(Plan plan, OtherLines lines, SourceDoubts doubts, Iterable<Item> failed)
            throws IOException {
        LeftoverSearch search = new LeftoverSearch(plan, lines, doubts);
        UnfinishedSources unfinished = new UnfinishedSources(plan, List.of());
        if (!lines.own().isEmpty()) {
            failed.forEach(unfinished::add);
            plan.withKeptFile().forEach(unfinished::add);
        }
        for (Entry entry : lines.own()) {
            search.judgeOwn(entry, unfinished);
        }
        for (Entry entry : lines.unclaimed()) {
            search.judgeUnclaimed(entry);
        }
        return search.result();
    }

    private void judgeOwn(Entry entry, UnfinishedSources unfinished) throws IOException {
        if (unfinished.isStillAskedFor(entry.name())
                || lines.ownFiles().isAskedForByAnother(entry)
                || !isInOut(entry.name())) {
            return;
        }
        SourceDoubts.Doubt doubt = doubts.about(entry).orElse(null);
        if (doubt == null && unfinished.made(entry)) {
            awaitingReplacement.add(entry.name());
        } else if (outputs.cannotTell(entry)) {
            unclaimed.add(entry.name());
        } else if (outputs.intact(entry).isPresent()) {
            (doubt == null ? stale : doubtful).add(entry.name());
            if (doubt != null && (gravest == null || (doubt.concernsAll() && !gravest.concernsAll()))) {
                gravest = doubt;
            }
        }
    }

    private void judgeUnclaimed(Entry entry) throws IOException {
        if (!lines.isThisJobs(entry)
                && !plan.claims(entry.name())
                && !lines.ownFiles().isClaimed(entry)
                && (outputs.cannotTell(entry) || outputs.intact(entry).isPresent())) {
            unclaimed.add(entry.name());
            lostInput = lostInput != null ? lostInput : lines.lastPathOf(entry).orElse(null);
        }
    }

    /** A journal is a file that anyone may have edited, so its names are held to the rule for outputs. */
    private boolean isInOut(String name) {
        try {
            return plan.out().admit(name).equals(name) && plan.out().isPlain(name);
        } catch (IOException outsideOrASource) {
            return false;
        }
    }

    /** A file may have several lines, and the one that keeps it counts. */
    private Leftovers result() {
        if (gravest != null && gravest.concernsAll()) {
            doubtful.addAll(stale);
        }
        stale.removeAll(doubtful);
        stale.removeAll(awaitingReplacement);
        unclaimed.removeAll(stale);
        unclaimed.removeAll(doubtful);
        return new Leftovers(
                sorted(stale),
                sorted(doubtful),
                gravest == null ? null : gravest.reason(),
                sorted(unclaimed),
                lostInput);
    }

    private static List<String> sorted(Set<String> names) {
        return names.stream().sorted().toList();
    }
}
