package io.renderfarm.client.job.run;

import io.renderfarm.client.job.out.Backups;
import io.renderfarm.client.job.out.Existing;
import io.renderfarm.client.job.out.Overwrites;
import io.renderfarm.client.store.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files that stood in a run's way and were not its own, as the user would write them.
 *
 * @param backupFolder where this run has put those that it replaced, if it has
 * @param anyOutside whether one of those lay outside OUT
 * @param allBackups what all runs have put aside, or null if that cannot be found out
 */
public record FilesInTheWay(
        Existing existing,
        List<String> replaced,
        List<String> kept,
        @Nullable Location backupFolder,
        boolean anyOutside,
        Backups.@Nullable Total allBackups) {
    static FilesInTheWay of(Overwrites overwrites, Backups.@Nullable Total allBackups) {
        Backups backups = overwrites.backups();
        return new FilesInTheWay(
                overwrites.existing(),
                overwrites.replaced(),
                overwrites.kept(),
                backups.ofThisRun().orElse(null),
                backups.anyOutside(),
                allBackups);
    }
}
