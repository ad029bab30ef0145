package io.renderfarm.api.wire;

import java.io.Serializable;

/**
 * How a worker is to treat a job.
 *
 * @param priority of the jobs that have a task waiting, the one with the highest gets the next free slot
 * @param counted whether its images count as the farm's work, which a report's previews do not
 */
public record JobTerms(int priority, boolean counted) implements Serializable {
    public static final JobTerms ORDINARY = new JobTerms(0, true);
}
