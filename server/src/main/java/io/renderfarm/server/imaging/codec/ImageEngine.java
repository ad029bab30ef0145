package io.renderfarm.server.imaging.codec;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Bitmap;

/** Decodes and encodes. Slots share one instance. */
public interface ImageEngine {
    Capabilities.EngineInfo info();

    /** Whether native code, which a bad file may crash, decodes this format. */
    boolean decodesNatively(Format format);

    /** Prepares to decode a file of a format that it reads. No pixel is touched yet. */
    Decoder open(PictureFile file) throws RenderException;

    /** Whether {@link #encode} keeps so little of a picture that it is best given planes with halved chroma. */
    boolean halvesChroma(Format format, EncoderSettings encoder);

    /**
     * Encodes a still picture in a format that it writes, with alpha if the picture has it.
     *
     * @param encoder for WebP, one without a quality means lossless
     * @param metadata only what the format holds, and true of this picture
     */
    byte[] encode(Bitmap picture, Format format, EncoderSettings encoder, Metadata metadata)
            throws RenderException, InterruptedException;
}
