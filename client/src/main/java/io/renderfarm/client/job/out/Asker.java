package io.renderfarm.client.job.out;

/**
 * An INPUT, list, job file or scene. The journal records which of them asked for each output, and that tells one job's
 * outputs from another's in the same OUT.
 *
 * @param path from OUT to its file or folder, or empty if it is none, as a URL, a glob or a pipe is not
 */
public record Asker(long fingerprint, String path) {
    /** In a line that does not say who asked. */
    public static final long UNKNOWN = 0;
}
