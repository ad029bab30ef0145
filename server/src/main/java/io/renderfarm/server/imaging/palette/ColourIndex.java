package io.renderfarm.server.imaging.palette;

import java.util.Arrays;
import java.util.Optional;

/** The colours of a picture that has at most 256. */
public final class ColourIndex {
    private static final int MOST = 256;
    private static final int HASH_BITS = 10;

    /** By hash, a colour's index plus 1, or 0 for none. */
    private final short[] table = new short[1 << HASH_BITS];

    private int[] colours = new int[MOST];

    private ColourIndex() {}

    /** Empty as soon as there are too many. */
    public static Optional<ColourIndex> of(int[] argb) {
        ColourIndex index = new ColourIndex();
        int count = 0;
        for (int i = 0; i < argb.length; i++) {
            if ((i == 0 || argb[i] != argb[i - 1]) && index.indexOf(argb[i]) < 0) {
                if (count == MOST) {
                    return Optional.empty();
                }
                index.put(argb[i], count++);
            }
        }
        // Translucent colours come first, which keeps the list of alphas short, and like colours get like indexes.
        int[] sorted = Arrays.stream(index.colours, 0, count)
                .map(c -> c ^ Integer.MIN_VALUE)
                .sorted()
                .toArray();
        Arrays.fill(index.table, (short) 0);
        index.colours = new int[count];
        for (int i = 0; i < count; i++) {
            index.put(sorted[i] ^ Integer.MIN_VALUE, i);
        }
        return Optional.of(index);
    }

    public int[] colours() {
        return colours;
    }

    /** -1 for a colour that is not there. */
    public int indexOf(int colour) {
        return table[placeOf(colour)] - 1;
    }

    /** The index of each pixel, all of whose colours must be here. */
    public byte[] indexes(int[] argb) {
        byte[] indexes = new byte[argb.length];
        for (int i = 0; i < argb.length; i++) {
            indexes[i] = (byte) indexOf(argb[i]);
        }
        return indexes;
    }

    private void put(int colour, int index) {
        table[placeOf(colour)] = (short) (index + 1);
        colours[index] = colour;
    }

    private int placeOf(int colour) {
        int place = (colour * 0x9e3779b9) >>> -HASH_BITS;
        while (table[place] != 0 && colours[table[place] - 1] != colour) {
            place = (place + 1) % table.length;
        }
        return place;
    }
}
