package io.renderfarm.client.job.out;

import java.util.stream.Stream;

/** What becomes of a file in an output's way that the job did not make, or that someone has changed since. */
public enum Existing {
    /** It goes to the backups, and the output takes its place. */
    BACKUP,
    /** The output takes its place, and it is gone. */
    REPLACE,
    /** It stays, and the output is not written. */
    KEEP,
    /** The job is refused. */
    FAIL;

    /**
     * Reads the value of {@code --existing}.
     *
     * @throws IllegalArgumentException with a message for users
     */
    public static Existing parse(String text) {
        return Stream.of(values())
                .filter(each -> each.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not backup, replace, keep or fail"));
    }
}
