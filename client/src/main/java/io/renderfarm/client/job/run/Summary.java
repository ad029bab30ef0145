package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.LazyList;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.source.PassedOver;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a run ended.
 *
 * @param passedOver files in the folders that were not taken
 * @param remarks what was decided for the user in reading the data
 * @param stopped why it ended early or could not finish, if it did
 * @param trouble the first failure of the job as a whole, if there was one
 * @param retryCommand what retries the sources in the failure list, if there is one
 * @param alsoWritten animations, PDFs, sheets and the report
 * @param alsoUpToDate those of them that needed no writing
 * @param engines the workers that completed images, by their engine
 */
public record Summary(
        RunAccount account,
        Duration time,
        PassedOver passedOver,
        List<JobSummary.Remark> remarks,
        @Nullable String stopped,
        @Nullable IOException trouble,
        @Nullable Location failureList,
        @Nullable String retryCommand,
        List<Location> alsoWritten,
        List<Location> alsoUpToDate,
        Pruning pruning,
        FilesInTheWay inTheWay,
        Map<String, List<String>> engines) {
    List<JobSummary.Remark> notes() {
        return Stream.concat(remarks.stream(), account.notes().stream()).toList();
    }

    /** With its files named as the user would write them. The pruned ones may be millions. */
    JobSummary.Products products(OutFolder out) {
        List<String> pruned = pruning.removed();
        return new JobSummary.Products(
                notes(),
                passedOver.total(),
                passedOver.byKind(),
                engines,
                account.files(),
                account.bytesRead(),
                account.bytesWritten(),
                alsoWritten.stream().map(out::shown).toList(),
                alsoUpToDate.stream().map(out::shown).toList(),
                pruning.left().size(),
                new LazyList<>(pruned.size(), index -> out.typed(pruned.get(index))),
                pruning.withheld(),
                failureList == null ? null : out.shown(failureList),
                pruning.leftovers().unclaimed().size(),
                inTheWay.replaced(),
                inTheWay.kept(),
                inTheWay.backupFolder() == null ? null : out.shown(inTheWay.backupFolder()));
    }
}
