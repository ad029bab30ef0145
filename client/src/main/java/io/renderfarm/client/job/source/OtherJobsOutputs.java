package io.renderfarm.client.job.source;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import org.slf4j.LoggerFactory;

/** The outputs that the journal of a folder inside an INPUT lists. They are no sources, or jobs would feed each other for ever. */
final class OtherJobsOutputs {
    private final LongMap files = new LongMap();

    /** A journal that cannot be read lists nothing, so the folder is searched as any other is. */
    OtherJobsOutputs(Location folder) {
        StateFolder state = new StateFolder(folder, Shard.WHOLE);
        try (Journal outputs = new Journal(state);
                Journal assemblies = Journal.ofAssemblies(state)) {
            outputs.skim(this::add);
            assemblies.skim(this::add);
        } catch (IOException e) {
            LoggerFactory.getLogger(OtherJobsOutputs.class)
                    .warn("outputs in {} may be taken for sources: {}", folder, Reasons.of(e));
        }
    }

    private void add(Entry entry) {
        files.add(Fingerprint.of(entry.size(), entry.name()));
    }

    /** Takes a path under the folder. */
    boolean contains(String name, long size) {
        return files.contains(Fingerprint.of(size, name));
    }
}
