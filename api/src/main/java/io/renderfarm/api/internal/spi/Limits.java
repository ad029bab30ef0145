package io.renderfarm.api.internal.spi;

import java.io.Serializable;

/**
 * What a worker refuses, judged from a file's size and header.
 *
 * @param bytes of a source file
 * @param pixels of one frame of a source
 * @param frames of an animation
 * @param outputPixels of any picture in a chain, all its frames together
 */
public record Limits(long bytes, long pixels, int frames, long outputPixels) implements Serializable {
    public static final Limits DEFAULT = new Limits(2_000_000_000L, 500_000_000L, 10_000, 500_000_000L);
}
