package io.renderfarm.server.imaging.resample;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Turns red, green and blue bytes into pixels, with one load for each. */
final class RgbBytes {
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

    private RgbBytes() {}

    static void toPixels(byte[] rgb, int from, int[] argb, int to, int count) {
        argb[to] = 0xff000000 | (rgb[from] & 255) << 16 | (rgb[from + 1] & 255) << 8 | (rgb[from + 2] & 255);
        for (int x = 1; x < count; x++) {
            argb[to + x] = 0xff000000 | (int) INTS.get(rgb, from + 3 * x - 1);
        }
    }
}
