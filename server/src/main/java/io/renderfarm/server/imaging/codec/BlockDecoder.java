package io.renderfarm.server.imaging.codec;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Size;
import java.util.List;

/** Decodes a JPEG only as far as its cosine coefficients, and of those only the ones that are asked for. */
public non-sealed interface BlockDecoder extends PictureSource {
    /**
     * Luma, Cb or Cr.
     *
     * @param spacing the pixels that one sample stands for
     * @param blocks in each row of 8x8 blocks
     */
    record Channel(Size spacing, int blocks) {}

    /** Takes a channel's rows of blocks from top to bottom, and may be given some that lie below the picture. */
    interface BlockSink {
        /**
         * The coefficient of frequency {@code (u, v)} in block {@code b} is at {@code offset + v * stride + u * blocks +
         * b}. It is dequantised and scaled.
         */
        void add(int[] coefficients, int offset, int stride);
    }

    /** Luma alone, or luma, Cb and Cr. */
    List<Channel> channels();

    /** The heap that {@link #decode} needs at its peak. */
    long heapBytes(List<Size> frequencies);

    /**
     * Reads the whole file. If it throws, what the sinks have got is worthless.
     *
     * @param frequencies for each channel, how many of the lowest are wanted across and down
     * @param scale what the coefficients are multiplied by
     */
    void decode(List<Size> frequencies, int scale, List<BlockSink> sinks) throws RenderException, InterruptedException;
}
