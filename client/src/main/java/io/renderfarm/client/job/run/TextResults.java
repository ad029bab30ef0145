package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.Work;
import io.renderfarm.client.text.Units;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** Results for people: a line as each group finishes, and a closing summary. */
public final class TextResults implements Results {
    private final PrintWriter stdout;
    private final OutFolder out;
    private boolean severalGroups;

    public TextResults(PrintWriter stdout, OutFolder out) {
        this.stdout = stdout;
        this.out = out;
    }

    @Override
    public void started(RunAccount ledger) {
        severalGroups = ledger.groups().size() > 1;
    }

    @Override
    public void groupFinished(int id, RunCounts tally) {
        if (severalGroups) {
            print("group " + id + " finished: " + tally);
        }
    }

    @Override
    public void summary(Summary summary) {
        RunAccount ledger = summary.ledger();
        print((ledger.anyAborted() ? "Stopped after " : "Done in ") + Units.duration(summary.time()) + ": "
                + ledger.all());
        if (ledger.files() > 0) {
            double rate = ledger.all().complete()
                    * 1000.0
                    / Math.max(1, summary.time().toMillis());
            print("Wrote " + Units.count(ledger.files(), "file") + " to " + out.typed() + ": "
                    + Units.bytes(ledger.bytesWritten())
                    + (ledger.bytesRead() > 0 ? " from " + Units.bytes(ledger.bytesRead()) : "")
                    + (ledger.all().complete() > 1
                            ? ", at " + Pace.describe(rate).replace("/", " images/")
                            : ""));
        }
        summary.alsoWritten().forEach(file -> print("Wrote " + out.shown(file)));
        if (summary.passedOver() > 0) {
            print("Passed over " + Units.count(summary.passedOver(), "file")
                    + (summary.passedOver() == 1 ? " that is not a picture" : " that are not pictures"));
        }
        for (RunAccount.Note note : ledger.notes()) {
            print("Note: " + note.text() + " (" + note.firstSource()
                    + (note.count() > 1 ? " and " + Units.count(note.count() - 1L) + " more)" : ")"));
        }
        if (summary.failureList() != null) {
            print("The errors are listed in " + out.shown(summary.failureList()) + ", which --list takes back");
        }
    }

    @Override
    public void dryRun(Plan plan, List<Path> alsoToWrite) {
        int files = alsoToWrite.size();
        int upToDate = 0;
        for (Work work : plan.work()) {
            upToDate += work.isUpToDate() ? 1 : 0;
            if (work.item().problem() != null) {
                print(work.item().origin() + " would fail: " + work.item().problem());
            }
            for (String name : plan.toWrite(work)) {
                files++;
                print(work.item().origin() + " -> " + out.typed().resolve(name));
            }
        }
        alsoToWrite.forEach(file -> print("-> " + out.shown(file)));
        print("Would write " + Units.count(files, "file") + "; " + Units.count(upToDate) + " of "
                + Units.count(plan.work().size(), "image") + " up to date");
    }

    private void print(String line) {
        stdout.println(Printable.of(line));
    }
}
