package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Format;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** A file whose format is known from its content and whose structure is whole. */
public interface PictureFile {
    /** A file of which decoders need to know nothing more. */
    record Plain(Format format, Format outerFormat, Optional<Header> header, List<ByteBuffer> stream)
            implements PictureFile {}

    /** The format of {@link #stream}. */
    Format format();

    /** The format of the whole file, which differs for an icon that holds a PNG. */
    default Format outerFormat() {
        return format();
    }

    /** Empty for the formats whose header only their decoder reads. */
    Optional<Header> header();

    /** What a decoder should read, in pieces: the file, less whatever could only mislead it. */
    List<ByteBuffer> stream();

    /** Which of the samples after the colours is alpha, or -1 if none of them is. */
    default int alphaAmongExtras() {
        return 0;
    }

    default long length() {
        long length = 0;
        for (ByteBuffer piece : stream()) {
            length += piece.remaining();
        }
        return length;
    }
}
