package io.renderfarm.api.wire;

/** What someone has asked of a job through the registry. Its client gets it in reply to a report. */
public enum JobOrder {
    NONE,
    PAUSE,
    RESUME,
    CANCEL
}
