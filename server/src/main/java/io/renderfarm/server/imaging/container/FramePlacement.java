package io.renderfarm.server.imaging.container;

import io.renderfarm.server.imaging.picture.Size;

/**
 * Where a frame of an animation goes on the canvas. It may reach beyond it.
 *
 * @param blends whether the canvas shows through the frame's transparent pixels
 * @param disposal what becomes of the frame's area once its time is up
 */
public record FramePlacement(int x, int y, Size size, boolean blends, Disposal disposal) {
    public enum Disposal {
        KEEP,
        CLEAR,
        RESTORE
    }
}
