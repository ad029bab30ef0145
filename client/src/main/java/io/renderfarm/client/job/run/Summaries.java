package io.renderfarm.client.job.run;

import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.job.OutFolder;
import io.renderfarm.client.store.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Makes the parts of a {@link JobSummary} from a run. It copies no more of a list than a summary holds. */
final class Summaries {
    private Summaries() {}

    static JobSummary.Tally tally(int id, RunCounts counts) {
        synchronized (counts) {
            return new JobSummary.Tally(
                    id,
                    counts.status(),
                    counts.total(),
                    counts.complete(),
                    counts.skipped(),
                    counts.errored(),
                    counts.aborted());
        }
    }

    static List<JobSummary.Tally> groups(RunAccount account) {
        List<JobSummary.Tally> groups = new ArrayList<>();
        for (Map.Entry<Integer, RunCounts> group : account.groups().entrySet()) {
            if (groups.size() == JobSummary.MOST_GROUPS) {
                break;
            }
            groups.add(tally(group.getKey(), group.getValue()));
        }
        return groups;
    }

    static List<JobSummary.Errored> errors(RunAccount account) {
        List<JobSummary.Errored> errors = new ArrayList<>();
        synchronized (account) {
            for (Failure failure : first(account.failures(), JobSummary.MOST_ERRORS)) {
                errors.add(new JobSummary.Errored(
                        failure.item().origin(),
                        failure.item().group(),
                        failure.reason(),
                        failure.cause(),
                        failure.worker()));
            }
        }
        return errors;
    }

    static JobSummary.Products products(Summary summary, OutFolder out) {
        RunAccount account = summary.account();
        List<JobSummary.Remark> notes = new ArrayList<>();
        for (RunAccount.Note note : account.notes()) {
            notes.add(new JobSummary.Remark(note.text(), note.count(), note.firstSource(), note.sortedRows()));
        }
        List<String> pruned = new ArrayList<>();
        for (String name : first(summary.pruning().removed(), JobSummary.MOST_LISTED)) {
            pruned.add(String.valueOf(out.shown(out.location().resolve(name))));
        }
        Location failureList = summary.failureList();
        return new JobSummary.Products(
                notes,
                summary.passedOver().total(),
                summary.passedOver().byKind(),
                summary.engines(),
                account.files(),
                account.bytesRead(),
                account.bytesWritten(),
                shown(summary.alsoWritten(), out),
                shown(summary.alsoUpToDate(), out),
                summary.pruning().left().size(),
                pruned,
                summary.pruning().withheld(),
                failureList == null ? null : String.valueOf(out.shown(failureList)));
    }

    private static List<String> shown(List<Location> files, OutFolder out) {
        List<String> shown = new ArrayList<>();
        for (Location file : first(files, JobSummary.MOST_LISTED)) {
            shown.add(out.shown(file));
        }
        return shown;
    }

    private static <T> List<T> first(List<T> list, int most) {
        return list.subList(0, Math.min(list.size(), most));
    }
}
