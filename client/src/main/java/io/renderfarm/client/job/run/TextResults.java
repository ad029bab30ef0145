package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.text.Excerpt;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.watch.status.JobWords;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;

/** Results for people: a line as each group finishes, and a closing summary. */
public final class TextResults implements Results {
    private static final int MOST_NAMED = 10;

    private final PrintWriter stdout;
    private final OutFolder out;
    private boolean severalGroups;

    public TextResults(PrintWriter stdout, OutFolder out) {
        this.stdout = stdout;
        this.out = out;
    }

    @Override
    public void started(RunAccount account) {
        severalGroups = account.groups().size() > 1;
    }

    @Override
    public void groupFinished(Tally group) {
        if (severalGroups) {
            print("group " + group.id() + " finished: " + JobWords.counts(group));
        }
    }

    @Override
    public void summary(Summary summary) {
        RunAccount account = summary.account();
        print((account.anyAborted() ? "Stopped after " : "Done in ") + Units.duration(summary.time()) + ": "
                + JobWords.counts(account.all()));
        if (account.files() > 0) {
            double rate = account.all().complete()
                    * 1000.0
                    / Math.max(1, summary.time().toMillis());
            print("Wrote " + Units.count(account.files(), "file") + " to " + out.typed() + ": "
                    + Units.bytes(account.bytesWritten())
                    + (account.bytesRead() > 0 ? " from " + Units.bytes(account.bytesRead()) : "")
                    + (account.all().complete() > 1 ? ", at " + Units.rate(rate).replace("/", " images/") : ""));
        }
        printFiles("Wrote ", summary.alsoWritten());
        printFiles("Up to date: ", summary.alsoUpToDate());
        summary.passedOver().phrases().forEach(phrase -> print("Passed over " + phrase));
        for (JobSummary.Remark note : account.notes()) {
            print("Note: " + Excerpt.ofMessage(note.note()) + " (" + subjects(note) + ")");
        }
        if (summary.engines().size() > 1) {
            print("Mixed engines, whose outputs differ in their bytes: "
                    + summary.engines().entrySet().stream()
                            .map(engine -> engine.getKey() + " on " + workers(engine.getValue()))
                            .collect(Collectors.joining("; "))
                    + ". --engine chooses one");
        }
        printStale(summary.pruning(), "Pruned ");
        if (summary.failureList() != null) {
            print("The errors are listed in " + out.shown(summary.failureList())
                    + ", which you can give to --list to retry them");
        }
    }

    @Override
    public void dryRun(Plan plan, List<Location> alsoToWrite, Pruning pruning) {
        int files = alsoToWrite.size();
        int upToDate = 0;
        for (Item item : plan.items()) {
            upToDate += item.isUpToDate() ? 1 : 0;
            if (item.problem() != null) {
                print(Excerpt.ofMessage(item.origin() + " would fail: " + item.problem()));
            }
            for (String name : plan.toWrite(item)) {
                files++;
                print(item.origin() + " -> " + out.typed(name));
            }
        }
        alsoToWrite.forEach(file -> print("-> " + out.shown(file)));
        pruning.removed().forEach(name -> print("would remove " + out.typed(name)));
        printStale(pruning, "Would prune ");
        print("Would write " + Units.count(files, "file") + "; " + Units.count(upToDate) + " of "
                + Units.count(plan.items().size(), "image") + " up to date");
    }

    private void printFiles(String start, List<Location> files) {
        files.stream().limit(MOST_NAMED).forEach(file -> print(start + out.shown(file)));
        if (files.size() > MOST_NAMED) {
            print(start + Units.count(files.size() - MOST_NAMED, "more file"));
        }
    }

    private static String subjects(JobSummary.Remark note) {
        if (note.rows().isEmpty()) {
            return note.source() + more(note.count() - 1);
        }
        List<String> rows = note.rows();
        return String.join(", ", rows.subList(0, Math.min(MOST_NAMED, rows.size())))
                + (note.count() == 1 ? ", " + note.source() : more(rows.size() - MOST_NAMED));
    }

    private void printStale(Pruning pruning, String removal) {
        if (!pruning.removed().isEmpty()) {
            print(removal + Units.count(pruning.removed().size(), "stale output"));
        }
        List<String> left = pruning.left();
        if (!left.isEmpty()) {
            print(Units.count(left.size(), "stale output") + " of an earlier run, which this job does not ask for: "
                    + out.typed(left.get(0)) + more(left.size() - 1)
                    + (pruning.withheld() == null ? "; --prune removes stale outputs" : ""));
        }
        if (pruning.withheld() != null) {
            print("Nothing is pruned, as sources may be missing: " + pruning.withheld());
        }
    }

    static String workers(List<String> names) {
        return (names.size() == 1 ? "worker " : "workers ")
                + String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
                + more(names.size() - MOST_NAMED);
    }

    private static String more(int count) {
        return count > 0 ? " and " + Units.count(count) + " more" : "";
    }

    private void print(String line) {
        stdout.println(Printable.of(line));
    }
}
