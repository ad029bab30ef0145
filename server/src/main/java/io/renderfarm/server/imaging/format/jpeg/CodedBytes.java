package io.renderfarm.server.imaging.format.jpeg;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Works on a scan's coded data eight bytes at a time, for the reader and the writer. */
public final class CodedBytes {
    public static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final long LOW_BITS = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private CodedBytes() {}

    /** Where the next 0xff is, or {@code end}. It may read a few bytes beyond that. */
    public static int nextFull(byte[] data, int from, int end) {
        for (int at = from; at < end; at += 8) {
            long word = (long) LONGS.get(data, at);
            long full = ((word & ~HIGH_BITS) + LOW_BITS) & word & HIGH_BITS;
            if (full != 0) {
                return Math.min(end, at + (Long.numberOfLeadingZeros(full) >> 3));
            }
        }
        return end;
    }
}
