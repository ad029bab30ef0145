package io.renderfarm.client.job.request;

import java.nio.file.Path;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A file, folder, glob or URL that a user named.
 *
 * @param folder what a relative path starts from
 * @param name the path under INPUT to give it, or null for the usual one
 * @param place where it is written, for messages; empty on the command line
 * @param listed whether it is a list's row: if that is missing it is one errored image, not a mistake in the job
 * @param focus its focal point as a list gives it, or empty
 * @param retryOf for a row of a failure list, the fingerprint of the asker whose source failed
 * @param fault why a workbook's row names no source, if it names none
 */
public record Input(
        String text,
        Path folder,
        int group,
        @Nullable String name,
        String place,
        boolean listed,
        String focus,
        OptionalLong retryOf,
        @Nullable String fault) {
    public Input(String text, Path folder, int group, @Nullable String name, String place, boolean listed) {
        this(text, folder, group, name, place, listed, "", OptionalLong.empty(), null);
    }

    /** With the rest of what a table's row says. */
    public Input with(String otherFocus, OptionalLong otherRetryOf) {
        return new Input(text, folder, group, name, place, listed, otherFocus, otherRetryOf, fault);
    }

    /** A row with a faulty cell, which stands for one errored image. */
    public static Input faulty(String place, String fault) {
        return new Input(place, Path.of(""), 0, null, place, true, "", OptionalLong.empty(), fault);
    }

    /** An INPUT of the command line. */
    public static Input argument(String text) {
        return new Input(text, Path.of(""), 0, null, "", false);
    }
}
