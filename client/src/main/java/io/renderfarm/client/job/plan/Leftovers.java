package io.renderfarm.client.job.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files that earlier runs made in OUT and that nothing asks for now. Names are under OUT, and in order.
 *
 * @param stale this job's, whose sources are gone or whose replacements exist
 * @param doubtful this job's, whose sources may only seem to be gone
 * @param doubt the reason for that, if there are any
 * @param unclaimed those that no job is known to own, which are never removed
 * @param lostInput where the job that made one of those had its INPUT, if that is known
 */
public record Leftovers(
        List<String> stale,
        List<String> doubtful,
        @Nullable String doubt,
        List<String> unclaimed,
        @Nullable String lostInput) {
    public static final Leftovers NONE = new Leftovers(List.of(), List.of(), null, List.of(), null);
}
