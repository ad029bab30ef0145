package io.renderfarm.server.imaging.codec;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Size;

/** Decodes one file for one thread. It holds no native memory between calls. */
public non-sealed interface Decoder extends PictureSource {
    /** What {@link #next} needs at its peak, apart from the sink's own memory. */
    Footprint footprint(Size wanted);

    /**
     * Decodes the next frame, as stored, into a sink. If it throws, what the sink has got is worthless.
     *
     * @param wanted the largest size that the whole picture will be scaled to, which may let it decode fewer pixels
     */
    void next(Size wanted, RowSink sink) throws RenderException, InterruptedException;

    /** Ends the work of a thread that was interrupted. */
    static void checkInterrupt() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }
}
