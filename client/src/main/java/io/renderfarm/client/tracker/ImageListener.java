package io.renderfarm.client.tracker;

/**
 * Hears of each image's stages, as {@code ImageObserver} does. Each listener is called in order on a thread of its own,
 * so one that is slow or throws holds up nothing else. The stages before the end come again if an image is retried, and
 * are left out for a listener that has fallen far behind; an end comes exactly once.
 */
public interface ImageListener {
    /** The source's upright size is known: {@code WIDTH | HEIGHT}. */
    default void sized(TrackedImage image, int width, int height) {}

    /** A share of the work, from 0 to 1, is done: {@code SOMEBITS}. */
    default void progress(TrackedImage image, float fraction) {}

    /** A frame of an animation, counted from 0, is done: {@code FRAMEBITS}. */
    default void frameDone(TrackedImage image, int frame) {}

    /** Every rendition is made and stored: {@code ALLBITS}. */
    default void completed(TrackedImage image, ImageResult result) {}

    /** The image failed: {@code ERROR}. */
    default void errored(TrackedImage image, ImageError error) {}

    /** The image was cancelled, or removed while it was loading: {@code ABORT}. */
    default void aborted(TrackedImage image) {}
}
