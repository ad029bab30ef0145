package io.renderfarm.client.tracker;

/** What an image's future fails with when the image is {@code ERRORED}. */
public final class ImageFailedException extends Exception {
    private static final long serialVersionUID = 1;

    private final transient ImageError error;

    ImageFailedException(ImageError error) {
        super(error.toString());
        this.error = error;
    }

    /** The source, the reason and the worker. */
    public ImageError error() {
        return error;
    }
}
