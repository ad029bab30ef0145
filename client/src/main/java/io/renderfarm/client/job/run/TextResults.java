package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.job.out.Backups;
import io.renderfarm.client.job.out.Existing;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.job.plan.Plan;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.text.Excerpt;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.watch.status.JobWords;
import java.io.PrintWriter;
import java.nio.file.Path;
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
        summary.notes().forEach(note -> print(line(note)));
        if (summary.engines().size() > 1) {
            print("Mixed engines, whose outputs differ in their bytes: "
                    + summary.engines().entrySet().stream()
                            .map(engine -> engine.getKey() + " on " + workers(engine.getValue()))
                            .collect(Collectors.joining("; "))
                    + ". --engine chooses one");
        }
        printStale(summary.pruning(), "Pruned ");
        printInTheWay(summary.inTheWay());
        if (summary.failureList() != null) {
            print("The errors are listed in " + out.shown(summary.failureList()) + ". To retry them"
                    + (String.valueOf(summary.retryCommand()).contains("***")
                            ? ", with your secrets in place of the stars:"
                            : ":"));
            print("  " + summary.retryCommand());
        }
    }

    @Override
    public void dryRun(
            Plan plan, List<Path> needed, List<Location> alsoToWrite, Pruning pruning, FilesInTheWay inTheWay) {
        needed.forEach(file -> print("needs " + file));
        int files = alsoToWrite.size();
        int upToDate = 0;
        for (Item item : plan.items()) {
            upToDate += item.isUpToDate() ? 1 : 0;
            if (item.problem() != null) {
                print(Excerpt.ofMessage(item.origin() + " would fail: " + item.problem()));
            }
            for (String name : item.toWrite()) {
                files++;
                print(item.origin() + " -> " + out.typed(name));
            }
        }
        alsoToWrite.forEach(file -> print("-> " + out.shown(file)));
        pruning.removed().forEach(name -> print("would remove " + out.typed(name)));
        pruning.leftovers().unclaimed().forEach(name -> print("no job claims " + out.typed(name)));
        boolean backsUp = inTheWay.existing() == Existing.BACKUP;
        inTheWay.replaced().forEach(file -> print((backsUp ? "would back up and replace " : "would replace ") + file));
        inTheWay.kept().forEach(file -> print("would keep " + file));
        printStale(pruning, "Would prune ");
        if (!inTheWay.replaced().isEmpty()) {
            print("Would replace " + notOurs(inTheWay.replaced())
                    + (backsUp ? ", after a backup of each that differs from its output" : ", with no backup"));
        }
        print("Would write " + Units.count(files, "file") + "; " + Units.count(upToDate) + " of "
                + Units.count(plan.items().size(), "image") + " up to date");
    }

    private void printFiles(String start, List<Location> files) {
        files.stream().limit(MOST_NAMED).forEach(file -> print(start + out.shown(file)));
        if (files.size() > MOST_NAMED) {
            print(start + Units.count(files.size() - MOST_NAMED, "more file"));
        }
    }

    static String line(JobSummary.Remark note) {
        return "Note: " + Excerpt.ofMessage(note.note()) + " (" + subjects(note) + ")";
    }

    private static String subjects(JobSummary.Remark note) {
        if (note.rows().isEmpty()) {
            return note.source() + more(note.count() - 1);
        }
        List<String> rows = note.rows();
        return String.join(", ", rows.subList(0, Math.min(MOST_NAMED, rows.size())))
                + (note.count() == 1 && !rows.get(0).startsWith(note.source() + ":")
                        ? ", " + note.source()
                        : more(rows.size() - MOST_NAMED));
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
            print((pruning.removed().isEmpty() ? "Nothing is pruned" : "Those are not pruned")
                    + (left.isEmpty() ? ": " : ", as sources may be missing: ")
                    + pruning.withheld());
        }
        List<String> unclaimed = pruning.leftovers().unclaimed();
        if (!unclaimed.isEmpty()) {
            String input = pruning.leftovers().lostInput();
            print(Units.count(unclaimed.size(), "earlier output") + " that no job claims: "
                    + out.typed(unclaimed.get(0))
                    + more(unclaimed.size() - 1) + (input == null ? "" : "; " + input + " is not found")
                    + ". --dry-run lists them, and --prune leaves them");
        }
    }

    private void printInTheWay(FilesInTheWay files) {
        if (!files.kept().isEmpty()) {
            print("Kept " + notOurs(files.kept()) + ": " + first(files.kept()));
        }
        Location folder = files.backupFolder();
        if (!files.replaced().isEmpty()) {
            print("Replaced " + notOurs(files.replaced()) + (folder == null ? ", with no backup: " : ": ")
                    + first(files.replaced()));
        }
        if (folder != null && !files.replaced().isEmpty() && files.anyOutside()) {
            print("The old files are in " + out.shown(folder) + ", and those from outside OUT under " + Backups.OUTSIDE
                    + " there. Copy them back to undo this");
        } else if (folder != null && !files.replaced().isEmpty()) {
            print("The old files are in " + out.shown(folder)
                    + ". To put them back, over whatever has their names then:");
            print("  " + out.restoreCommand(folder));
        }
        Backups.Total all = files.allBackups();
        if (all != null && all.files() > 0) {
            print("Backups take " + Units.bytes(all.bytes()) + " for " + Units.count(all.files(), "file") + " in "
                    + out.shown(all.folder()) + ", until you delete them");
        }
    }

    private static String notOurs(List<String> files) {
        return Units.count(files.size(), "file") + " that this job did not make, or that someone had changed";
    }

    private static String first(List<String> files) {
        return files.get(0) + more(files.size() - 1);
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
