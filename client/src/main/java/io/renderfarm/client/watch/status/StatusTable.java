package io.renderfarm.client.watch.status;

import io.renderfarm.api.Status;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.text.Columns;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.watch.status.Grid.Fit;
import io.renderfarm.client.watch.status.Line.Piece;
import io.renderfarm.client.watch.status.Line.Tone;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What {@code status} prints: a summary, the workers, and each job with its groups. */
record StatusTable(FarmView farm, Address address, int columns) {
    private static final int BAR = 20;
    private static final int GROUPS_SHOWN = 8;
    private static final int ENDED_JOBS_SHOWN = 3;

    /** At most {@code rows} lines. To fit, it drops details first, then ended jobs, then healthy workers, then the rest. */
    List<Line> lines(int rows) {
        List<Line> lines = layout(farm.workers().size(), true);
        if (lines.size() > rows) {
            int others = layout(0, false).size();
            lines = layout(farm.workers().size(), false);
            if (lines.size() > rows) {
                lines = layout(Math.max(rows / 4, rows - others), false);
            }
        }
        if (lines.size() > rows) {
            lines.subList(Math.max(0, rows - 1), lines.size()).clear();
            lines.add(new Line().add("… a taller window shows more", Tone.FAINT));
        }
        return lines;
    }

    private List<Line> layout(int workersShown, boolean details) {
        List<Line> lines = new ArrayList<>(List.of(summary(), new Line()));
        if (farm.workers().isEmpty()) {
            lines.add(new Line().add("No workers. Start one with:"));
            lines.add(new Line().add("  renderfarm worker --registry " + address));
        } else {
            addWorkers(lines, workersShown, details);
        }
        int ended = 0;
        for (JobView job : farm.jobs()) {
            if (job.state() != JobSummary.State.ENDED || (details && ++ended <= ENDED_JOBS_SHOWN)) {
                lines.add(new Line());
                addJob(lines, job, details);
            }
        }
        return lines;
    }

    private Line summary() {
        int away = farm.count(state -> !state.answers());
        String up = Units.count(farm.workers().size() - away, "worker");
        String down = away == 0 ? "" : " (+" + away + " down)";
        String rest = ", " + farm.busySlots() + "/" + farm.slots() + " slots busy, " + Units.tenths(farm.rate())
                + " images/s";
        int room = Math.max(12, columns - 2 - (up + down + rest).length());
        return new Line()
                .add(Columns.cutMiddle(address.toString(), room), Tone.STRONG)
                .add("  " + up)
                .add(down, Tone.BAD)
                .add(rest);
    }

    private void addWorkers(List<Line> lines, int limit, boolean details) {
        Set<String> kept = farm.workers().stream()
                .sorted(Comparator.comparing(worker -> worker.state().healthy()))
                .limit(limit)
                .map(WorkerView::name)
                .collect(Collectors.toSet());
        List<WorkerView> shown = farm.workers().stream()
                .filter(worker -> kept.contains(worker.name()))
                .toList();
        Grid grid = new Grid()
                .column("WORKER", Fit.CUT_MIDDLE)
                .column("STATE", Fit.LEFT)
                .column("SLOTS", Fit.RIGHT)
                .column("DONE", Fit.RIGHT)
                .column("ERRORS", Fit.RIGHT)
                .column("IMG/S", Fit.RIGHT)
                .column("MEMORY", Fit.RIGHT)
                .column("ENGINE", Fit.CUT_END)
                .column("HEARD", Fit.RIGHT);
        shown.forEach(worker -> addRow(grid, worker));
        Iterator<Line> rows = grid.lines("", columns).iterator();
        lines.add(rows.next());
        for (WorkerView worker : shown) {
            lines.add(rows.next());
            if (details && !worker.running().isEmpty()) {
                lines.add(new Line().add("  " + sources(worker.running()), Tone.FAINT));
            }
            if (details && worker.status().setAside() != null) {
                String why = Printable.of("set aside by " + worker.status().setAside());
                for (String part : Columns.wrap(why, columns - 2)) {
                    lines.add(new Line().add("  " + part, Tone.WARNING));
                }
            }
            if (details && !worker.info().release().equals(Protocol.release())) {
                lines.add(new Line().add("  runs renderfarm " + worker.info().release(), Tone.WARNING));
            }
        }
        if (shown.size() < farm.workers().size()) {
            lines.add(new Line().add("… and " + (farm.workers().size() - shown.size()) + " more", Tone.FAINT));
        }
    }

    private static void addRow(Grid grid, WorkerView worker) {
        boolean answers = worker.state().answers();
        Tone tone = switch (worker.state()) {
            case BUSY -> Tone.GOOD;
            case IDLE -> Tone.PLAIN;
            case DRAINING, SILENT -> Tone.WARNING;
            case LOST -> Tone.BAD;
        };
        grid.row(
                new Piece(worker.name()),
                new Piece(worker.state().toString(), tone),
                new Piece((answers ? worker.busySlots() + "/" : "-/")
                        + worker.info().slots()),
                new Piece(Units.count(worker.status().completed())),
                errors(worker.status().errored()),
                new Piece(answers ? Units.tenths(worker.rate()) : "-"),
                new Piece(answers ? Units.bytes(worker.status().memoryBytes()) : "-"),
                new Piece(worker.engine()),
                new Piece(worker.heard(), answers ? Tone.PLAIN : tone));
    }

    /** As many as fit on a line, and the number of the others. */
    private String sources(List<String> running) {
        String text = Columns.cutMiddle(Printable.of(running.get(0)), Math.max(12, columns - 12));
        for (int i = 1; i < running.size(); i++) {
            String longer = text + ", " + Printable.of(running.get(i));
            if (Columns.width(longer) > columns - (i == running.size() - 1 ? 2 : 12)) {
                return text + " +" + (running.size() - i) + " more";
            }
            text = longer;
        }
        return text;
    }

    private void addJob(List<Line> lines, JobView job, boolean details) {
        JobSummary summary = job.summary();
        lines.add(new Line()
                .add("Job " + summary.id(), Tone.STRONG)
                .add(
                        summary.label().isEmpty()
                                ? ""
                                : "  " + Columns.cutMiddle(Printable.of(summary.label()), columns / 2))
                .add("  " + summary.client(), Tone.FAINT));
        Tone tone = switch (job.state()) {
            case VANISHED -> Tone.BAD;
            case WAITING, PAUSED -> Tone.WARNING;
            case RUNNING, ENDED -> Tone.PLAIN;
        };
        lines.add(new Line()
                .add("  " + job.pace(), tone)
                .add(summary.priority() == 0 ? "" : "  priority " + summary.priority(), Tone.FAINT));
        Grid grid = new Grid()
                .column("ID", Fit.RIGHT)
                .column("PROGRESS", Fit.LEFT)
                .column("DONE", Fit.RIGHT)
                .column("ERRORS", Fit.RIGHT)
                .column("STATUS", Fit.CUT_END);
        List<Tally> groups = details && job.running() ? groupsShown(summary.groups()) : List.of();
        // The bar is made narrower when a long status or large counts need the room.
        int bar = Math.min(
                BAR,
                Math.max(
                        4,
                        columns
                                - 28
                                - Status.describe(summary.all().status()).length()
                                - 2 * Units.count(summary.all().total()).length()));
        groups.forEach(group -> addRow(grid, Integer.toString(group.id()), group, bar));
        if (groups.size() != 1 || groups.get(0).total() != summary.all().total()) {
            addRow(grid, "all", summary.all(), bar);
        }
        lines.addAll(grid.lines("  ", columns));
        List<JobStatus.Failure> errors = job.status().recentErrors();
        if (details && !errors.isEmpty()) {
            JobStatus.Failure last = errors.get(errors.size() - 1);
            String source = Columns.cutMiddle(Printable.of(last.source()), columns / 2);
            Columns.wrap("last error: " + source + ": " + Printable.of(last.reason()), Math.max(12, columns - 2))
                    .stream()
                    .limit(3)
                    .forEach(text -> lines.add(new Line().add("  " + text, Tone.BAD)));
        }
    }

    /** If there are too many groups, the list starts at the first unfinished one. */
    private static List<Tally> groupsShown(List<Tally> groups) {
        int first = 0;
        while (first < groups.size() - GROUPS_SHOWN && groups.get(first).left() == 0) {
            first++;
        }
        return groups.subList(first, Math.min(groups.size(), first + GROUPS_SHOWN));
    }

    private static void addRow(Grid grid, String id, Tally group, int bar) {
        int percent = group.percent();
        int filled = bar * percent / 100;
        String number = percent + "%";
        grid.row(
                new Piece(id),
                new Piece("[" + "#".repeat(filled) + "-".repeat(bar - filled) + "]" + " ".repeat(5 - number.length())
                        + number),
                new Piece(Units.count(group.done()) + "/" + Units.count(group.total())),
                errors(group.errored()),
                new Piece(Status.describe(group.status())));
    }

    private static Piece errors(long count) {
        return new Piece(Units.count(count), count > 0 ? Tone.BAD : Tone.PLAIN);
    }
}
