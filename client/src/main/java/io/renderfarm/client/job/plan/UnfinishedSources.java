package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Provenance;
import io.renderfarm.client.job.request.NameTemplate;
import io.renderfarm.client.job.source.FoundSource;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;

/** Sources that a job still has, but whose outputs are not all made. Their earlier outputs have no replacement, and stay. */
public final class UnfinishedSources {
    private final Plan plan;

    /** The fingerprints of their names; for a data row, with its values, as another person's card must not stay. */
    private final LongMap names = new LongMap();

    /** What shows the same in lines of earlier releases: fingerprints, places, and outputs' names without extensions. */
    private final LongMap signs = new LongMap();

    /** The names of the outputs of data rows, which are free again. */
    private final LongMap givenUp = new LongMap();

    public UnfinishedSources(Plan plan, Iterable<Item> items) {
        this.plan = plan;
        items.forEach(this::add);
    }

    void add(Item item) {
        FoundSource source = item.found();
        boolean isRow = item.row().isPresent();
        names.add(Fingerprint.of(isRow ? source.state().mark() : 0, source.name()));
        if (!isRow) {
            signs.add(source.location());
        }
        for (int output = 0; output < item.outputs().size(); output++) {
            String name = item.outputs().get(output).expectedName();
            signs.add(item.fingerprints(output).inFormat());
            signs.add(item.fingerprints(output).inAnyFormat());
            if (!isRow) {
                signs.add(stem(name));
            } else if (item.problem() == null) {
                givenUp.add(Fingerprint.of(plan.folded(name)));
            }
        }
    }

    public boolean made(Entry entry) {
        Provenance provenance = entry.provenance();
        boolean named = provenance != null
                && (names.contains(Fingerprint.of(provenance.sourceName()))
                        || names.contains(Fingerprint.of(provenance.sourceMark(), provenance.sourceName())));
        return named
                || signs.contains(entry.fingerprint())
                || signs.contains(entry.details().source())
                || signs.contains(stem(entry.name()));
    }

    /** Whether the job has an output of this name, and no data row that failed has left it to whatever stands there. */
    boolean isStillAskedFor(String name) {
        return plan.claims(name) && !givenUp.contains(Fingerprint.of(plan.folded(name)));
    }

    private long stem(String name) {
        return Fingerprint.of(plan.folded(name.substring(0, NameTemplate.extensionDot(name))));
    }
}
