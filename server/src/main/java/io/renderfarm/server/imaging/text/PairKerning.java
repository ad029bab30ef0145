package io.renderfarm.server.imaging.text;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The kerning of pairs in an OpenType GPOS table, which FontBox leaves unread and most fonts of today rely on. */
final class PairKerning {
    private static final int KERN = 0x6b65726e;
    private static final int PAIR_LOOKUP = 2;
    private static final int EXTENSION_LOOKUP = 9;
    private static final int X_ADVANCE = 4;

    private final ByteBuffer table;
    /** For each lookup, where its subtables start. The first subtable that knows a pair answers for its lookup. */
    private final Map<Integer, List<Integer>> lookups = new TreeMap<>();

    PairKerning(byte[] gpos) {
        table = ByteBuffer.wrap(gpos);
        int features = word(6);
        int lookupList = word(8);
        for (int i = 0; i < word(features); i++) {
            int record = features + 2 + 6 * i;
            if (table.getInt(record) == KERN) {
                int feature = features + word(record + 4);
                for (int j = 0; j < word(feature + 2); j++) {
                    lookups.computeIfAbsent(
                            word(feature + 4 + 2 * j),
                            index -> subtables(lookupList + word(lookupList + 2 + 2 * index)));
                }
            }
        }
    }

    private List<Integer> subtables(int lookup) {
        List<Integer> starts = new ArrayList<>();
        for (int i = 0; i < word(lookup + 4); i++) {
            int start = lookup + word(lookup + 6 + 2 * i);
            if (word(lookup) == PAIR_LOOKUP) {
                starts.add(start);
            } else if (word(lookup) == EXTENSION_LOOKUP && word(start + 2) == PAIR_LOOKUP) {
                starts.add(start + table.getInt(start + 4));
            }
        }
        return starts;
    }

    boolean isEmpty() {
        return lookups.isEmpty();
    }

    /** What to add to the left glyph's advance, in the font's units. */
    int between(int left, int right) {
        int total = 0;
        try {
            for (List<Integer> subtables : lookups.values()) {
                for (int subtable : subtables) {
                    int value = find(subtable, left, right);
                    if (value >= 0) {
                        int fields = word(subtable + 4);
                        total += (fields & X_ADVANCE) == 0
                                ? 0
                                : table.getShort(value + 2 * Integer.bitCount(fields & (X_ADVANCE - 1)));
                        break;
                    }
                }
            }
        } catch (IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("the font's kerning table is damaged", e);
        }
        return total;
    }

    /** Where the pair's value record starts, or -1. */
    private int find(int subtable, int left, int right) {
        int covered = coverage(subtable + word(subtable + 2), left);
        if (covered < 0) {
            return -1;
        }
        int valueBytes = 2 * (Integer.bitCount(word(subtable + 4)) + Integer.bitCount(word(subtable + 6)));
        if (word(subtable) == 1) {
            int pairs = subtable + word(subtable + 10 + 2 * covered);
            int record = search(pairs, 2 + valueBytes, 0, right);
            return record < 0 ? -1 : record + 2;
        }
        int row = classOf(subtable + word(subtable + 8), left);
        int column = classOf(subtable + word(subtable + 10), right);
        return subtable + 16 + (row * word(subtable + 14) + column) * valueBytes;
    }

    private int coverage(int start, int glyph) {
        if (word(start) == 1) {
            int record = search(start + 2, 2, 0, glyph);
            return record < 0 ? -1 : (record - start - 4) / 2;
        }
        int range = search(start + 2, 6, 2, glyph);
        return range < 0 ? -1 : word(range + 4) + glyph - word(range);
    }

    private int classOf(int start, int glyph) {
        if (word(start) == 1) {
            int index = glyph - word(start + 2);
            return index < 0 || index >= word(start + 4) ? 0 : word(start + 6 + 2 * index);
        }
        int range = search(start + 2, 6, 2, glyph);
        return range < 0 ? 0 : word(range + 4);
    }

    /** In a count and then sorted records, each with a first glyph at its start and a last one further in, the glyph's record or -1. */
    private int search(int list, int recordBytes, int lastGlyphAt, int glyph) {
        for (int low = 0, high = word(list) - 1; low <= high; ) {
            int middle = (low + high) >>> 1;
            int record = list + 2 + middle * recordBytes;
            if (glyph < word(record)) {
                high = middle - 1;
            } else if (glyph > word(record + lastGlyphAt)) {
                low = middle + 1;
            } else {
                return record;
            }
        }
        return -1;
    }

    private int word(int offset) {
        return table.getChar(offset);
    }
}
