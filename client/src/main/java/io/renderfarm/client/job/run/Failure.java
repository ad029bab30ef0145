package io.renderfarm.client.job.run;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.text.Excerpt;
import org.jspecify.annotations.Nullable;

/** A source that ended as ERRORED; {@code worker} is null if none had it. */
public record Failure(
        Item item, Cause cause, String reason, @Nullable String worker) {
    public Failure {
        reason = Excerpt.ofMessage(reason);
    }

    JobSummary.Errored toError() {
        return new JobSummary.Errored(item.origin(), item.group(), reason, cause, worker);
    }
}
