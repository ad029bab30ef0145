package io.renderfarm.server.imaging.resample;

/**
 * The loops in which resampling and the cosine transform spend their time. The JIT turns a loop into vector
 * instructions only if it is short, has no branch, and uses one type and one index for all its arrays. Keep them so.
 */
public final class RowMath {
    private RowMath() {}

    /** Sets the first {@code count} sums to {@code start} plus four weighted rows, shifted right. */
    public static void weigh(
            int[] sums, int count, int[] a, int[] b, int[] c, int[] d, int[] weights, int start, int shift) {
        int wa = weights[0];
        int wb = weights[1];
        int wc = weights[2];
        int wd = weights[3];
        for (int i = 0; i < count; i++) {
            sums[i] = (start + a[i] * wa + b[i] * wb + c[i] * wc + d[i] * wd) >> shift;
        }
    }

    /** Adds four rows to the first {@code count} sums, with the weights from {@code at} on. */
    static void addWeighed(int[] sums, int count, int[] a, int[] b, int[] c, int[] d, int[] weights, int at) {
        int wa = weights[at];
        int wb = weights[at + 1];
        int wc = weights[at + 2];
        int wd = weights[at + 3];
        for (int i = 0; i < count; i++) {
            sums[i] += a[i] * wa + b[i] * wb + c[i] * wc + d[i] * wd;
        }
    }

    /** Holds each value to the range from 0 to {@code most}. */
    static void clip(int[] values, int most) {
        for (int i = 0; i < values.length; i++) {
            int room = most - (values[i] & ~(values[i] >> 31));
            values[i] = most - (room & ~(room >> 31));
        }
    }

    /** Takes the byte at bit {@code from} of each word, and shifts it left by {@code to}. */
    public static void takeByte(int[] levels, int count, int[] words, int from, int to) {
        for (int i = 0; i < count; i++) {
            levels[i] = (words[i] >> from & 255) << to;
        }
    }

    /** Multiplies alpha by the byte at bit {@code from}, with the bits of {@code forced} set. */
    public static void timesAlpha(int[] to, int[] argb, int from, int forced) {
        for (int x = 0; x < argb.length; x++) {
            to[x] = ((argb[x] >> from & 255) | forced) * (argb[x] >>> 24);
        }
    }

    /** Pushes a byte into the low end of each word: the sum plus {@code bias}, shifted right and held to 0 to 255. */
    static void pushByte(int[] words, int count, int[] sums, int bias, int shift) {
        for (int i = 0; i < count; i++) {
            int level = (sums[i] + bias) >> shift;
            words[i] = words[i] << 8 | ((level | ((255 - level) >> 31)) & ~(level >> 31) & 255);
        }
    }
}
