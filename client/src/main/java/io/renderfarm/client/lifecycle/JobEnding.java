package io.renderfarm.client.lifecycle;

import io.renderfarm.api.wire.Tally;
import org.jspecify.annotations.Nullable;

/**
 * How a job ends.
 *
 * @param exitCode an {@link ExitCode}
 * @param reason why it stopped early or could not finish, if it did
 */
public record JobEnding(int exitCode, @Nullable String reason) {
    /** The ending of a job that nothing stopped. It has failed if any image has. */
    public static JobEnding afterRendering(Tally all) {
        return new JobEnding(all.errored() + all.aborted() == 0 ? ExitCode.OK : ExitCode.FAILED, null);
    }
}
