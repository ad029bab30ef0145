package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;

/** What a render needs from whoever runs it. All calls come on the rendering thread. */
public interface RenderHost {
    /** Where time goes. */
    enum Stage {
        FETCH,
        DECODE,
        FILTER,
        ENCODE
    }

    /** The content of the asset with this hash. */
    byte[] asset(String hash) throws RenderException;

    /**
     * Waits until the estimated memory is free. Called after the header is read and before any pixel is; the
     * memory counts as used until the render ends. If a second engine tries the file, its call replaces the first.
     *
     * @throws RenderException if the worker never has that much
     */
    void admit(long heapBytes, long nativeBytes) throws RenderException, InterruptedException;

    /** Native code is about to read a source or an asset. The host may end the render with an unchecked exception. */
    default void beforeNativeDecoder(Format format) {}

    /** The source's upright size is known. */
    void sized(int width, int height);

    /** A share of the work, from 0 to 1, is done. */
    void progress(float fraction);

    /** A frame of an animation, counted from 0, is done. */
    void frameDone(int frame);

    void spent(Stage stage, long nanos);
}
