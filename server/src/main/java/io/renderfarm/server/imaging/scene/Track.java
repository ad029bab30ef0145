package io.renderfarm.server.imaging.scene;

/** A value that may change from frame to frame. */
interface Track<T> {
    /** Throws {@link IllegalArgumentException}, with a message for users, if a data row's value does not suit it. */
    T at(Frame frame);
}
