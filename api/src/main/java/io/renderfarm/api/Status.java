package io.renderfarm.api;

import java.util.StringJoiner;

/** The status flags of {@code java.awt.MediaTracker}, with the same values. A group's status is the OR of its images'. */
public final class Status {
    /** Loading has started and has not ended. */
    public static final int LOADING = 1;
    /** Loading was cancelled. */
    public static final int ABORTED = 2;
    /** Loading failed. */
    public static final int ERRORED = 4;
    /** Every rendition was made. */
    public static final int COMPLETE = 8;

    private Status() {}

    /** Names the flags that are set, as in {@code ERRORED|COMPLETE}; 0 is {@code NOT_STARTED}. */
    public static String describe(int status) {
        StringJoiner names = new StringJoiner("|").setEmptyValue("NOT_STARTED");
        String[] flags = {"LOADING", "ABORTED", "ERRORED", "COMPLETE"};
        for (int bit = 0; bit < flags.length; bit++) {
            if ((status & (1 << bit)) != 0) {
                names.add(flags[bit]);
            }
        }
        return names.toString();
    }
}
