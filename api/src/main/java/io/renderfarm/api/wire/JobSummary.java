package io.renderfarm.api.wire;

import io.renderfarm.api.Cause;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of a job, by the registry and on its own machine. Lists and texts are cut to size here, so that a
 * thousand summaries stay small whatever the jobs were; the counts are always whole.
 *
 * @param label what it renders, and where to
 * @param client the user and host that run it
 * @param waitingFor of a waiting job, as in "a worker" or "job k3f9"
 * @param all the whole job, under ID 0
 * @param groups by rising ID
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
    public static final int MOST_LISTED = 20;

    private static final int LONGEST_TEXT = 500;

    public JobSummary {
        id = cut(id);
        label = cut(label);
        client = cut(client);
        waitingFor = change(waitingFor, JobSummary::cut);
        groups = first(groups, MOST_GROUPS);
        errors = first(errors, MOST_ERRORS);
        stopped = change(stopped, JobSummary::cut);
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

    /** The counts of a group or a job, and the OR of its images' status. What was up to date is only skipped. */
    public record Tally(int id, int status, int total, int complete, int skipped, int errored, int aborted)
            implements Serializable {
        public static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0, 0);
    }

    /** An image that ended as ERRORED; {@code worker} is null if it was no worker's error. */
    public record Errored(
            String source,
            int group,
            String reason,
            Cause cause,
            @Nullable String worker) implements Serializable {
        public Errored {
            source = cut(source);
            reason = cut(reason);
            worker = change(worker, JobSummary::cut);
        }
    }

    /** A note on results that are good nonetheless: how often it was made, of which source first, and of which rows. */
    public record Remark(String note, int count, String source, List<String> rows) implements Serializable {
        public Remark {
            note = cut(note);
            source = cut(source);
            rows = cut(rows);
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
            @Nullable String failureList)
            implements Serializable {
        public static final Products NONE =
                new Products(List.of(), 0, Map.of(), Map.of(), 0, 0, 0, List.of(), List.of(), 0, List.of(), null, null);

        public Products {
            notes = first(notes, MOST_LISTED);
            passedOverKinds = cut(passedOverKinds, count -> count);
            engines = cut(engines, JobSummary::cut);
            alsoWritten = cut(alsoWritten);
            alsoUpToDate = cut(alsoUpToDate);
            pruned = cut(pruned);
            notPruned = change(notPruned, JobSummary::cut);
            failureList = change(failureList, JobSummary::cut);
        }

        private Products withTexts(UnaryOperator<String> edit) {
            return new Products(
                    notes.stream()
                            .map(note -> new Remark(
                                    edit.apply(note.note),
                                    note.count,
                                    edit.apply(note.source),
                                    change(note.rows, edit)))
                            .toList(),
                    passedOver,
                    passedOverKinds,
                    engines,
                    files,
                    bytesRead,
                    bytesWritten,
                    change(alsoWritten, edit),
                    change(alsoUpToDate, edit),
                    stale,
                    change(pruned, edit),
                    change(notPruned, edit),
                    change(failureList, edit));
        }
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

    /** This summary with every text that may quote a source or an output edited, as to hide the secrets in URLs. */
    public JobSummary withTexts(UnaryOperator<String> edit) {
        return new JobSummary(
                id,
                edit.apply(label),
                client,
                priority,
                state,
                change(waitingFor, edit),
                times,
                all,
                groups,
                errors.stream()
                        .map(error -> new Errored(
                                edit.apply(error.source),
                                error.group,
                                edit.apply(error.reason),
                                error.cause,
                                error.worker))
                        .toList(),
                exitCode,
                change(stopped, edit),
                products.withTexts(edit));
    }

    private static @Nullable String change(@Nullable String text, UnaryOperator<String> edit) {
        return text == null ? null : edit.apply(text);
    }

    private static List<String> change(List<String> texts, UnaryOperator<String> edit) {
        return texts.stream().map(edit).toList();
    }

    private static <T> List<T> first(List<T> list, int most) {
        return List.copyOf(list.subList(0, Math.min(list.size(), most)));
    }

    private static List<String> cut(List<String> texts) {
        return change(first(texts, MOST_LISTED), JobSummary::cut);
    }

    private static <V> Map<String, V> cut(Map<String, V> map, UnaryOperator<V> value) {
        return map.entrySet().stream()
                .limit(MOST_LISTED)
                .collect(Collectors.toUnmodifiableMap(
                        entry -> cut(entry.getKey()), entry -> value.apply(entry.getValue()), (one, same) -> one));
    }

    /** Never cuts within the host part of a URL, where half a password would no longer be recognised as one. */
    private static String cut(String text) {
        if (text.length() <= LONGEST_TEXT) {
            return text;
        }
        int end = LONGEST_TEXT - 1;
        int word = text.lastIndexOf(' ', end) + 1;
        int url = text.indexOf("://", word);
        if (url >= 0 && url < end && text.lastIndexOf('/', end - 1) <= url + 2) {
            end = url;
        }
        return text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "…";
    }
}
