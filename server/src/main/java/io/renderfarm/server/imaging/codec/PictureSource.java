package io.renderfarm.server.imaging.codec;

import io.renderfarm.server.imaging.container.Header;

/** A file or a scene that is ready to be decoded by one thread: to rows of pixels, or to a JPEG's blocks. */
public sealed interface PictureSource permits Decoder, BlockDecoder {
    Header header();
}
