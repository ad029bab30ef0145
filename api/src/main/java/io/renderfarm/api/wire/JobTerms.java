package io.renderfarm.api.wire;

import java.io.Serializable;

/**
 * How a worker is to treat a job.
 *
 * @param priority the highest job that has a task waiting gets the next free slot
 * @param counted whether its images count as the farm's work, which a report's previews do not
 */
public record JobTerms(int priority, boolean counted) implements Serializable {
    public static final JobTerms ORDINARY = new JobTerms(0, true);
}
