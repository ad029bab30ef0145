package io.renderfarm.api;

/** Why an image has no result. Later releases may add causes. */
public enum Cause {
    /** The source is missing, unreadable, damaged or not a picture, or its filters do not fit it. Never retried. */
    BAD_INPUT,
    /** The source or an output is over a worker's limits. Never retried. */
    TOO_LARGE,
    /** No worker has the format, filter, shared folder or URL permission that the image needs. */
    UNSUPPORTED,
    /** Workers failed for reasons of their own, on every attempt. */
    WORKER_FAULT,
    /** Rendering the image ends the process that tries it. */
    CRASH,
    /** Rendering did not end by the deadline. */
    DEADLINE,
    /** The result could not be stored. */
    OUTPUT
}
