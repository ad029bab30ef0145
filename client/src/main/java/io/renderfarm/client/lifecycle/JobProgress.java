package io.renderfarm.client.lifecycle;

import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import java.util.List;

/** A job's counts at one moment, with as many groups and errors as a {@link JobSummary} holds. */
public record JobProgress(Tally all, List<Tally> groups, List<JobSummary.Errored> firstErrors) {
    static final JobProgress NONE = new JobProgress(Tally.NONE, List.of(), List.of());
}
