package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.job.Item;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.job.Plan;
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
    public void started(RunAccount account) {
        severalGroups = account.groups().size() > 1;
    }

    @Override
    public void groupFinished(int id, RunCounts counts) {
        if (severalGroups) {
            print("group " + id + " finished: " + counts);
        }
    }

    @Override
    public void summary(Summary summary) {
        RunAccount account = summary.account();
        print((account.anyAborted() ? "Stopped after " : "Done in ") + Units.duration(summary.time()) + ": "
                + account.all());
        if (account.files() > 0) {
            double rate = account.all().complete()
                    * 1000.0
                    / Math.max(1, summary.time().toMillis());
            print("Wrote " + Units.count(account.files(), "file") + " to " + out.typed() + ": "
                    + Units.bytes(account.bytesWritten())
                    + (account.bytesRead() > 0 ? " from " + Units.bytes(account.bytesRead()) : "")
                    + (account.all().complete() > 1 ? ", at " + Units.rate(rate).replace("/", " images/") : ""));
        }
        summary.alsoWritten().forEach(file -> print("Wrote " + out.shown(file)));
        if (summary.passedOver() > 0) {
            print("Passed over " + Units.count(summary.passedOver(), "file")
                    + (summary.passedOver() == 1 ? " that is not a picture" : " that are not pictures"));
        }
        for (RunAccount.Note note : account.notes()) {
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
        for (Item item : plan.items()) {
            upToDate += item.isUpToDate() ? 1 : 0;
            if (item.problem() != null) {
                print(item.origin() + " would fail: " + item.problem());
            }
            for (String name : plan.toWrite(item)) {
                files++;
                print(item.origin() + " -> " + out.typed().resolve(name));
            }
        }
        alsoToWrite.forEach(file -> print("-> " + out.shown(file)));
        print("Would write " + Units.count(files, "file") + "; " + Units.count(upToDate) + " of "
                + Units.count(plan.items().size(), "image") + " up to date");
    }

    private void print(String line) {
        stdout.println(Printable.of(line));
    }
}
