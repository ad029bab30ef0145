package io.renderfarm.client.watch.status;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.text.Columns;
import io.renderfarm.client.text.Terminal;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.watch.status.Grid.Fit;
import io.renderfarm.client.watch.status.Line.Piece;
import io.renderfarm.client.watch.status.Line.Tone;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The output of {@code jobs}, alike for this machine and a farm: a row for each job, and under it what holds it up. */
public final class JobsTable {
    private static final int MOST_ENDED = 20;
    private static final String INDENT = "    ";

    /** Narrower than this, the label goes under its row. */
    private static final int WIDE = 120;

    private JobsTable() {}

    /** The queue, by falling priority and then by age; then the jobs that are over, the latest first. */
    public static List<JobSummary> inOrder(List<JobSummary> jobs) {
        return jobs.stream()
                .sorted(Comparator.comparing((JobSummary job) -> job.state().isOver())
                        .thenComparingLong(job -> job.state().isOver()
                                ? -Objects.requireNonNullElse(job.times().ended(), 0L)
                                : -(long) job.priority())
                        .thenComparingLong(job -> job.times().submitted()))
                .toList();
    }

    /** In a pipe nothing is cut or wrapped. */
    public static void print(PrintWriter out, List<JobSummary> jobs, boolean all) {
        boolean terminal = Terminal.isOutput();
        int columns = terminal ? Terminal.size().columns() : Integer.MAX_VALUE;
        boolean colour =
                terminal && System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
        lines(jobs, all, columns, ZoneId.systemDefault()).forEach(line -> out.println(line.render(columns, colour)));
    }

    static List<Line> lines(List<JobSummary> jobs, boolean all, int columns, ZoneId zone) {
        long queued = jobs.stream().filter(job -> !job.state().isOver()).count();
        List<JobSummary> shown = inOrder(jobs).stream()
                .limit(all ? jobs.size() : queued + MOST_ENDED)
                .toList();
        boolean wide = columns >= WIDE;
        Grid grid = new Grid()
                .column("JOB", Fit.LEFT)
                .column("STATE", Fit.LEFT)
                .column("WHO", Fit.CUT_END)
                .column("SUBMITTED", Fit.LEFT)
                .column("TIME", Fit.RIGHT)
                .column("DONE", Fit.RIGHT);
        if (wide) {
            grid.column("WHAT", Fit.CUT_MIDDLE);
        }
        DateTimeFormatter clock =
                DateTimeFormatter.ofPattern("MMM dd HH:mm", Locale.ENGLISH).withZone(zone);
        for (JobSummary job : shown) {
            grid.row(cells(job, clock).subList(0, wide ? 7 : 6).toArray(Piece[]::new));
        }
        List<Line> rows = grid.lines("", columns);
        List<Line> lines = new ArrayList<>(List.of(rows.get(0)));
        for (int i = 0; i < shown.size(); i++) {
            JobSummary job = shown.get(i);
            lines.add(rows.get(i + 1));
            if (!wide) {
                lines.add(new Line().add(INDENT + Columns.cutMiddle(Printable.of(job.label()), room(columns))));
            }
            String remark = Printable.of(remark(job));
            if (!remark.isEmpty()) {
                Columns.wrap(remark, room(columns))
                        .forEach(part -> lines.add(new Line().add(INDENT + part, tone(job))));
            }
        }
        if (shown.size() < jobs.size()) {
            lines.add(new Line()
                    .add(Units.count(jobs.size() - shown.size(), "earlier job") + "; --all shows them", Tone.FAINT));
        }
        return lines;
    }

    private static int room(int columns) {
        return columns - INDENT.length();
    }

    private static List<Piece> cells(JobSummary job, DateTimeFormatter clock) {
        JobSummary.Tally all = job.all();
        boolean begun = all.total() > 0 || job.times().elapsedMillis() > 0;
        return List.of(
                new Piece(job.id(), Tone.STRONG),
                new Piece(job.state().toString(), tone(job)),
                new Piece(job.client()),
                new Piece(clock.format(Instant.ofEpochMilli(job.times().submitted()))),
                new Piece(begun ? Units.duration(Duration.ofMillis(job.times().elapsedMillis())) : "-"),
                new Piece(
                        begun
                                ? Units.count((long) all.complete() + all.skipped()) + "/" + Units.count(all.total())
                                : "-"),
                new Piece(job.label()));
    }

    private static Tone tone(JobSummary job) {
        if (job.state().isOver()) {
            return Objects.equals(job.exitCode(), 0) ? Tone.GOOD : Tone.BAD;
        }
        return job.state() == JobSummary.State.RUNNING ? Tone.PLAIN : Tone.WARNING;
    }

    private static String remark(JobSummary job) {
        if (job.state().isOver()) {
            return Objects.equals(job.exitCode(), 0)
                    ? ""
                    : (job.exitCode() == null ? "" : "exit " + job.exitCode() + ": ") + cause(job);
        }
        List<String> parts = new ArrayList<>();
        if (job.waitingFor() != null) {
            parts.add("waiting for " + job.waitingFor());
        }
        if (job.priority() != 0) {
            parts.add("priority " + job.priority());
        }
        if (job.all().errored() > 0) {
            parts.add(errors(job));
        }
        return String.join("; ", parts);
    }

    /** Why a job that is over did not succeed. */
    public static String cause(JobSummary job) {
        String stopped = job.stopped();
        if (stopped == null) {
            return job.all().errored() > 0 ? errors(job) : counts(job.all());
        }
        return job.all().errored() > 0 ? stopped + "; " + errors(job) : stopped;
    }

    private static String errors(JobSummary job) {
        return Units.count(job.all().errored(), "image") + " errored"
                + job.errors().stream()
                        .findFirst()
                        .map(first -> (job.all().errored() > 1 ? ", such as " : ": ") + first.source() + ": "
                                + first.reason())
                        .orElse("");
    }

    /** As in {@code 40 of 50 complete, 3 skipped (up to date), 2 errored}. */
    public static String counts(JobSummary.Tally all) {
        return Units.count(all.complete()) + " of " + Units.count(all.total()) + " complete"
                + (all.skipped() > 0 ? ", " + Units.count(all.skipped()) + " skipped (up to date)" : "")
                + (all.errored() > 0 ? ", " + Units.count(all.errored()) + " errored" : "")
                + (all.aborted() > 0 ? ", " + Units.count(all.aborted()) + " aborted" : "");
    }
}
