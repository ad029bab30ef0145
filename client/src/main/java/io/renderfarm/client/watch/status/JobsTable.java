package io.renderfarm.client.watch.status;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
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
import java.util.List;
import java.util.Locale;

/** The output of {@code jobs}, alike for this machine and a farm: a row for each job, and under it what holds it up. */
public final class JobsTable {
    private static final int MOST_ENDED = 20;
    private static final String INDENT = "    ";

    /** Narrower than this, the label goes under its row. */
    private static final int WIDE = 120;

    private JobsTable() {}

    /** In a pipe nothing is cut or wrapped. */
    public static void print(PrintWriter out, List<JobSummary> jobs, boolean all) {
        int columns = Terminal.isOutput() ? Terminal.size().columns() : Integer.MAX_VALUE;
        boolean colour = Terminal.hasColour();
        lines(jobs, all, columns, ZoneId.systemDefault()).forEach(line -> out.println(line.render(columns, colour)));
    }

    static List<Line> lines(List<JobSummary> jobs, boolean all, int columns, ZoneId zone) {
        long queued = jobs.stream().filter(job -> !job.state().isOver()).count();
        List<JobSummary> shown = jobs.stream()
                .sorted(JobSummary.order())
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
        Tally all = job.all();
        boolean begun = all.total() > 0 || job.times().elapsedMillis() > 0;
        return List.of(
                new Piece(job.id(), Tone.STRONG),
                new Piece(job.state().toString(), tone(job)),
                new Piece(job.client()),
                new Piece(clock.format(Instant.ofEpochMilli(job.times().submitted()))),
                new Piece(begun ? Units.duration(Duration.ofMillis(job.times().elapsedMillis())) : "-"),
                new Piece(begun ? Units.count(all.done()) + "/" + Units.count(all.total()) : "-"),
                new Piece(job.label()));
    }

    private static Tone tone(JobSummary job) {
        if (job.state().isOver()) {
            return job.succeeded() ? Tone.GOOD : Tone.BAD;
        }
        return job.state() == JobSummary.State.RUNNING ? Tone.PLAIN : Tone.WARNING;
    }

    private static String remark(JobSummary job) {
        if (job.state().isOver()) {
            return job.succeeded()
                    ? ""
                    : (job.exitCode() == null ? "" : "exit " + job.exitCode() + ": ") + JobWords.cause(job);
        }
        List<String> parts = new ArrayList<>();
        if (job.waitingFor() != null) {
            parts.add("waiting for " + job.waitingFor());
        }
        if (job.priority() != 0) {
            parts.add("priority " + job.priority());
        }
        if (job.all().errored() > 0) {
            parts.add(JobWords.errors(job));
        }
        return String.join("; ", parts);
    }
}
