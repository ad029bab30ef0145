package io.renderfarm.api.wire;

import io.renderfarm.api.Format;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One encoded result. It names no path: where it goes is the client's choice alone.
 *
 * @param bytes null if it must be downloaded, or took another {@link ResultRoute}
 * @param look null unless {@link EncoderSettings#withLook()} asked for it
 */
public record Output(
        Format format,
        int width,
        int height,
        int size,
        long checksum,
        byte @Nullable [] bytes,
        @Nullable Look look) implements Serializable {
    public static Output of(Format format, int width, int height, byte[] bytes) {
        return new Output(format, width, height, bytes.length, Checksums.of(bytes), bytes, null);
    }

    public Output with(Look seen) {
        return new Output(format, width, height, size, checksum, bytes, seen);
    }

    public Output withoutBytes() {
        return new Output(format, width, height, size, checksum, null, look);
    }
}
