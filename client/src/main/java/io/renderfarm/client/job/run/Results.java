package io.renderfarm.client.job.run;

import io.renderfarm.client.job.plan.Plan;
import io.renderfarm.client.store.Location;
import java.nio.file.Path;
import java.util.List;

/** What {@code submit} prints on standard output. */
public interface Results extends RunListener {
    void summary(Summary summary);

    /** Shows what a run would write, and the files that its .blend file needs. */
    void dryRun(Plan plan, List<Path> needed, List<Location> alsoToWrite, Pruning pruning, FilesInTheWay inTheWay);
}
