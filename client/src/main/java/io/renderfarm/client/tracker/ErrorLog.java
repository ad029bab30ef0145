package io.renderfarm.client.tracker;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The errors of a tracker that its registry is told of: the first ones for the history, and the latest for {@code status}. */
final class ErrorLog {
    private static final int MOST_RECENT = 20;

    private final Ticker clock;
    private final List<JobSummary.Errored> first = new ArrayList<>();
    private final Deque<JobStatus.Failure> recent = new ArrayDeque<>();

    ErrorLog(Ticker clock) {
        this.clock = clock;
    }

    synchronized void add(ImageError error) {
        String source = error.source().name();
        String worker = error.worker().orElse(null);
        if (first.size() < JobSummary.MOST_ERRORS) {
            first.add(new JobSummary.Errored(source, error.id(), error.reason(), error.cause(), worker));
        }
        recent.addLast(
                new JobStatus.Failure(clock.epochMillis(), Secrets.hide(source), Secrets.hide(error.reason()), worker));
        if (recent.size() > MOST_RECENT) {
            recent.removeFirst();
        }
    }

    synchronized List<JobSummary.Errored> first() {
        return List.copyOf(first);
    }

    synchronized List<JobStatus.Failure> recent() {
        return List.copyOf(recent);
    }
}
