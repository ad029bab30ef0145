package io.renderfarm.client.job.run;

import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.util.List;

/** Follows a run, and once it has ended writes something of the whole: a report, an animation. */
interface FinalOutput extends RunListener {
    /** The files that it would write, for a dry run. */
    List<Location> toWrite() throws IOException;

    /** As {@link Overwrites#foresee}, for one of those. */
    boolean foresee(Location file) throws BadJobException, IOException;

    /** Called before the first image, so that what is bound to fail does not fail after a night's work. */
    void open() throws IOException, InterruptedException;

    /** Adds its files to those of the summary. */
    void write(Summary summary) throws IOException, InterruptedException;
}
