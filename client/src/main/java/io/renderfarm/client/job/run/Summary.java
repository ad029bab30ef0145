package io.renderfarm.client.job.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a run ended.
 *
 * @param passedOver files in the folders that were not pictures
 * @param stopped why it ended early or could not finish, if it did
 * @param alsoWritten animations, sheets and the report
 */
public record Summary(
        RunAccount ledger,
        Duration time,
        int passedOver,
        @Nullable String stopped,
        @Nullable Path failureList,
        List<Path> alsoWritten) {}
