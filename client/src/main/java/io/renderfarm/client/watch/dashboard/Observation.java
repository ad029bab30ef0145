package io.renderfarm.client.watch.dashboard;

import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.watch.status.FarmView;
import io.renderfarm.client.watch.status.JobView;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the dashboard knows at one moment.
 *
 * @param farm as last heard; empty before the registry first answered
 * @param jobs the queue and then the history, as last heard
 * @param problem why the registry did not answer this time, or null if it did
 * @param samples the farm's rate at each answer of the last minutes, oldest first
 * @param errors the latest of all jobs, newest first; they outlive their jobs
 */
record Observation(
        long epochMillis,
        FarmView farm,
        List<JobSummary> jobs,
        @Nullable String problem,
        List<Sample> samples,
        List<JobError> errors) {
    private static final Duration HISTORY = Duration.ofMinutes(15);
    private static final int ERRORS_KEPT = 50;

    static final Observation NONE =
            new Observation(0, new FarmView(List.of(), List.of()), List.of(), "not asked yet", List.of(), List.of());

    record Sample(long epochMillis, double rate) {}

    record JobError(String job, JobStatus.Failure failure) {}

    Observation heard(long now, FarmView latest, List<JobSummary> listed) {
        Stream<Sample> recent = samples.stream().filter(sample -> now - sample.epochMillis() < HISTORY.toMillis());
        Stream<JobError> reported = latest.jobs().stream()
                .map(JobView::status)
                .flatMap(job -> job.recentErrors().stream()
                        .map(failure -> new JobError(job.summary().id(), failure)));
        return new Observation(
                now,
                latest,
                listed,
                null,
                Stream.concat(recent, Stream.of(new Sample(now, latest.rate()))).toList(),
                Stream.concat(errors.stream(), reported)
                        .distinct()
                        .sorted(Comparator.comparingLong(
                                error -> -error.failure().epochMillis()))
                        .limit(ERRORS_KEPT)
                        .toList());
    }

    Observation failed(long now, String why) {
        return new Observation(now, farm, jobs, why, samples, errors);
    }
}
