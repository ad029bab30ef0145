package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A file whose samples are stored plainly or as runs, so that reading its structure is all the decoding that it needs.
 *
 * @param colours 1 for gray, 3 for RGB, 4 for CMYK with 0 for no ink
 * @param deep whether samples reach 65,535 and not 255
 * @param rows gives a reader that starts at the first stored row
 */
public record RowFile(
        Format format, Header still, ByteBuffer data, int colours, boolean alpha, boolean deep, Supplier<Rows> rows)
        implements PictureFile {
    /** Reads the rows in their order. */
    public interface Rows {
        /**
         * Fills in each pixel's colours and then its alpha.
         *
         * @throws IndexOutOfBoundsException if the file ends first
         */
        void read(int y, short[] row) throws RenderException;
    }

    @Override
    public Optional<Header> header() {
        return Optional.of(still);
    }

    @Override
    public List<ByteBuffer> stream() {
        return List.of(data);
    }
}
