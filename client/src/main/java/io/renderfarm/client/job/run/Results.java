package io.renderfarm.client.job.run;

import io.renderfarm.client.job.plan.Plan;
import io.renderfarm.client.store.Location;
import java.util.List;

/** What {@code submit} prints on standard output. */
public interface Results extends RunListener {
    void summary(Summary summary);

    /** Shows what a run would write. */
    void dryRun(Plan plan, List<Location> alsoToWrite, Pruning pruning, FilesInTheWay inTheWay);
}
