package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.PackedEntries;
import io.renderfarm.client.job.out.Asker;
import io.renderfarm.client.job.out.Askers;
import io.renderfarm.client.job.out.OwnFiles;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The lines of the journal that show none of this run's outputs to be up to date, sorted by whose they are. */
public final class OtherLines {
    private final Plan plan;
    private final Askers askers;
    private final OwnFiles ownFiles;

    /** Whether the run draws data rows, any of which may yet fail and give its name up. */
    private final boolean hasRows;

    /** This job's lines that may turn out to be stale. */
    private final List<Entry> own = new PackedEntries();

    /** Those of jobs that are gone or unknown. */
    private final List<Entry> unclaimed = new PackedEntries();

    private final Set<Long> formerAskers = new HashSet<>();

    public OtherLines(Plan plan, Askers askers) {
        this.plan = plan;
        this.askers = askers;
        this.ownFiles = new OwnFiles(plan.out(), plan::folded);
        this.hasRows = !plan.items().isEmpty() && plan.items().get(0).row().isPresent();
    }

    public OwnFiles ownFiles() {
        return ownFiles;
    }

    List<Entry> own() {
        return own;
    }

    List<Entry> unclaimed() {
        return unclaimed;
    }

    Optional<String> lastPathOf(Entry entry) {
        return askers.pathOf(entry.details().asker());
    }

    public boolean isThisJobs(Entry entry) {
        return askers.claimOn(entry) == Askers.Claim.THIS_JOB
                || formerAskers.contains(entry.details().asker());
    }

    boolean isAnotherJobs(Entry entry) {
        Askers.Claim claim = askers.claimOn(entry);
        return claim == Askers.Claim.OTHER_JOB || claim == Askers.Claim.UNRECORDED_JOB;
    }

    public void add(Entry entry) {
        switch (askers.claimOn(entry)) {
            case THIS_JOB -> addOwn(entry);
            case OTHER_JOB -> ownFiles.addOtherJobs(entry);
            case UNRECORDED_JOB -> {
                ownFiles.addUnrecordedJobs(entry);
                unclaimed.add(entry);
            }
            case NOBODY -> unclaimed.add(entry);
        }
    }

    private void addOwn(Entry entry) {
        ownFiles.addOwn(entry);
        if (hasRows || !plan.claims(entry.name())) {
            own.add(entry);
        }
    }

    /**
     * Takes over the outputs of an INPUT that has been moved or renamed. That is one which is no longer where it was, and
     * at least half of whose outputs this run has found to be its own, byte for byte.
     */
    public void inheritFromMovedInputs(Journal journal) throws IOException {
        Map<Long, Integer> balance = new HashMap<>();
        Map<Long, Long> heirs = new HashMap<>();
        for (Entry entry : unclaimed) {
            long asker = entry.details().asker();
            if (asker != Asker.UNKNOWN && askers.claimOn(entry) == Askers.Claim.NOBODY) {
                Optional<Item> heir = plan.upToDateItemWith(entry.name());
                balance.merge(asker, heir.isPresent() ? 1 : -1, Integer::sum);
                heir.ifPresent(item -> heirs.putIfAbsent(asker, item.found().asker()));
            }
        }
        heirs.keySet().removeIf(asker -> balance.getOrDefault(asker, -1) < 0);
        if (heirs.isEmpty()) {
            return;
        }
        formerAskers.addAll(heirs.keySet());
        journal.replay(line -> {
            Long heir = heirs.get(line.entry().details().asker());
            Entry entry =
                    heir == null || plan.upToDateItemWith(line.entry().name()).isPresent()
                            ? null
                            : line.intact().orElse(null);
            if (heir != null && entry != null) {
                Entry inherited = entry.askedAs(
                        entry.fingerprint(),
                        entry.details().askedBy(heir, entry.details().source()),
                        entry.provenance());
                line.drop();
                journal.add(inherited);
                addOwn(inherited);
            }
        });
    }
}
