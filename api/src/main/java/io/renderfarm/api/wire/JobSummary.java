package io.renderfarm.api.wire;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Secrets;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of a job, by the registry and on its own machine. Lists and texts are cut to size here, so that a
 * thousand summaries stay small whatever the jobs were; the counts are always whole. No text keeps the secrets of a URL.
 *
 * @param label what it renders, and where to
 * @param client the user and host that run it
 * @param waitingFor of a waiting job, as in "a worker" or "job k3f9"
 * @param all the whole job, under ID 0
 * @param groups by rising ID; of a job with very many, the first unfinished ones
 * @param errors the first {@link #MOST_ERRORS}
 * @param exitCode that of {@code submit}; null until the job has ended, and if it vanished
 * @param stopped why it ended early or could not finish, if it did
 */
public record JobSummary(
        String id,
        String label,
        String client,
        int priority,
        State state,
        @Nullable String waitingFor,
        Times times,
        Tally all,
        List<Tally> groups,
        List<Errored> errors,
        @Nullable Integer exitCode,
        @Nullable String stopped,
        Products products)
        implements Serializable {
    public static final int MOST_ERRORS = 50;
    public static final int MOST_GROUPS = 50;

    /** The bound of every other list. */
    private static final int MOST_LISTED = 20;

    private static final int LONGEST_TEXT = 500;

    public JobSummary {
        id = cut(id);
        label = cut(label);
        client = cut(client);
        waitingFor = cutIfAny(waitingFor);
        groups = first(groups, MOST_GROUPS);
        errors = first(errors, MOST_ERRORS).stream().map(Errored::toSize).toList();
        stopped = cutIfAny(stopped);
        products = products.toSize();
    }

    /** The names in lower case are in {@code jobs --json}. */
    public enum State {
        WAITING,
        RUNNING,
        PAUSED,
        ENDED,
        /** Its client went away without ending it. */
        VANISHED;

        /** Whether nothing more is expected of the job. */
        public boolean isOver() {
            return this == ENDED || this == VANISHED;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * Moments are milliseconds since 1970.
     *
     * @param started null while the job has not begun to render
     * @param ended null until it is over; of a vanished job, when it was last heard of
     */
    public record Times(
            long submitted,
            @Nullable Long started,
            @Nullable Long ended,
            long elapsedMillis) implements Serializable {}

    /** An image that ended as ERRORED; {@code worker} is null if it was no worker's error. */
    public record Errored(
            String source,
            int group,
            String reason,
            Cause cause,
            @Nullable String worker) implements Serializable {
        private Errored toSize() {
            return new Errored(cut(source), group, cut(reason), cause, cutIfAny(worker));
        }
    }

    /** A note on results that are good nonetheless: how often it was made, of which source first, and of which rows. */
    public record Remark(String note, int count, String source, List<String> rows) implements Serializable {
        private Remark toSize() {
            return new Remark(cut(note), count, cut(source), cut(rows));
        }
    }

    /** What the job made. Each part is the field of that name in {@code submit --json}. */
    public record Products(
            List<Remark> notes,
            long passedOver,
            Map<String, Integer> passedOverKinds,
            Map<String, List<String>> engines,
            long files,
            long bytesRead,
            long bytesWritten,
            List<String> alsoWritten,
            List<String> alsoUpToDate,
            long stale,
            List<String> pruned,
            @Nullable String notPruned,
            @Nullable String failureList,
            long unclaimed,
            List<String> replaced,
            List<String> kept,
            @Nullable String backupFolder)
            implements Serializable {
        public static final Products NONE = new Products(
                List.of(), 0, Map.of(), Map.of(), 0, 0, 0, List.of(), List.of(), 0, List.of(), null, null, 0, List.of(),
                List.of(), null);

        private Products withoutLists() {
            return new Products(
                    List.of(),
                    passedOver,
                    Map.of(),
                    Map.of(),
                    files,
                    bytesRead,
                    bytesWritten,
                    List.of(),
                    List.of(),
                    stale,
                    List.of(),
                    notPruned,
                    failureList,
                    unclaimed,
                    List.of(),
                    List.of(),
                    backupFolder);
        }

        private Products toSize() {
            return new Products(
                    first(notes, MOST_LISTED).stream().map(Remark::toSize).toList(),
                    passedOver,
                    cut(passedOverKinds, count -> count),
                    cut(engines, JobSummary::cut),
                    files,
                    bytesRead,
                    bytesWritten,
                    cut(alsoWritten),
                    cut(alsoUpToDate),
                    stale,
                    cut(pruned),
                    cutIfAny(notPruned),
                    cutIfAny(failureList),
                    unclaimed,
                    cut(replaced),
                    cut(kept),
                    cutIfAny(backupFolder));
        }
    }

    /** The queue, by falling priority and then by age; then the jobs that are over, the latest first. */
    public static Comparator<JobSummary> order() {
        return Comparator.comparing((JobSummary job) -> job.state.isOver())
                .thenComparingLong(job ->
                        job.state.isOver() ? -Objects.requireNonNullElse(job.times.ended, 0L) : -(long) job.priority)
                .thenComparingLong(job -> job.times.submitted);
    }

    public boolean succeeded() {
        return Objects.equals(exitCode, 0);
    }

    /** This job, after its client went away without ending it. */
    public JobSummary vanished(long lastHeardMillis) {
        return new JobSummary(
                id,
                label,
                client,
                priority,
                State.VANISHED,
                null,
                new Times(times.submitted, times.started, lastHeardMillis, times.elapsedMillis),
                all,
                groups,
                errors,
                null,
                "its client vanished",
                products);
    }

    /** This summary without its lists, for a disk that is full. It keeps the ending, every count and the first error. */
    public JobSummary shortened() {
        return new JobSummary(
                id,
                label,
                client,
                priority,
                state,
                waitingFor,
                times,
                all,
                List.of(),
                first(errors, 1),
                exitCode,
                stopped,
                products.withoutLists());
    }

    private static @Nullable String cutIfAny(@Nullable String text) {
        return text == null ? null : cut(text);
    }

    private static <T> List<T> first(List<T> list, int most) {
        return List.copyOf(list.subList(0, Math.min(list.size(), most)));
    }

    private static List<String> cut(List<String> texts) {
        return first(texts, MOST_LISTED).stream().map(JobSummary::cut).toList();
    }

    private static <V> Map<String, V> cut(Map<String, V> map, UnaryOperator<V> value) {
        return map.entrySet().stream()
                .limit(MOST_LISTED)
                .collect(Collectors.toUnmodifiableMap(
                        entry -> cut(entry.getKey()), entry -> value.apply(entry.getValue()), (one, same) -> one));
    }

    /** Hides first, as half of a secret might not be recognised as one. */
    private static String cut(String whole) {
        String text = Secrets.hide(whole);
        if (text.length() <= LONGEST_TEXT) {
            return text;
        }
        int end = LONGEST_TEXT - 1;
        return text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "…";
    }
}
