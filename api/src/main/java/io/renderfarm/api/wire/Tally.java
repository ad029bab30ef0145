package io.renderfarm.api.wire;

import java.io.Serializable;

/**
 * The counts of a group, or under ID 0 of a whole job. They count sources, not files.
 *
 * @param status the OR of the images' {@link io.renderfarm.api.Status} flags
 * @param skipped those that were up to date, which do not count as complete too
 */
public record Tally(int id, int status, int total, int complete, int skipped, int errored, int aborted)
        implements Serializable {
    public static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0, 0);

    /** The images whose outputs are in place, whichever run made them. */
    public int done() {
        return complete + skipped;
    }

    /** The images that this run has rendered or failed on, from which its pace is measured. */
    public int attempted() {
        return complete + errored;
    }

    /** The images that have yet to end, well or badly. */
    public int left() {
        return total - done() - errored - aborted;
    }

    /** The share of images that are done or errored, rounded down, so that 100 means all. */
    public int percent() {
        return total == 0 ? 0 : (int) (100L * (done() + errored) / total);
    }
}
