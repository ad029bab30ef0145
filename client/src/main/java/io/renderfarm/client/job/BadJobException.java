package io.renderfarm.client.job;

import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.text.Excerpt;

/** A job is refused before any of it has started. The message is for users, and says where the fault is. */
public final class BadJobException extends Exception {
    private static final long serialVersionUID = 1;

    public BadJobException(String message) {
        super(Excerpt.ofMessage(Secrets.hide(message)));
    }

    /** A fault at a place such as {@code job.yaml:12}; an empty place is the command line. */
    public static BadJobException at(String place, String message) {
        return new BadJobException(place.isEmpty() ? message : place + ": " + message);
    }
}
