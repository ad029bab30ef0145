package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.api.internal.BoundedCache;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Everything that a baseline scan's Huffman tables are turned into.
 *
 * @param dc for each channel
 * @param ac for each channel
 */
record ScanTables(LaneTables lanes, List<ValueTable> dc, List<ValueTable> ac) {
    /** Most cameras and programs use the standard's example tables, or else a few of their own. */
    private static final BoundedCache<List<Object>, ScanTables> RECENT = new BoundedCache<>(8);

    /** For channels that have these tables, and so many blocks in each unit. */
    static ScanTables of(List<HuffmanPair> channels, List<Integer> blocks) {
        List<Object> key = List.of(channels, blocks);
        ScanTables tables = RECENT.get(key);
        if (tables == null) {
            tables = make(channels, blocks);
            RECENT.put(key, tables);
        }
        return tables;
    }

    private static ScanTables make(List<HuffmanPair> channels, List<Integer> blocks) {
        List<HuffmanPair> unit = new ArrayList<>();
        List<ValueTable> dc = new ArrayList<>();
        List<ValueTable> ac = new ArrayList<>();
        for (int i = 0; i < channels.size(); i++) {
            HuffmanPair pair = channels.get(i);
            unit.addAll(Collections.nCopies(blocks.get(i), pair));
            int first = channels.indexOf(pair);
            dc.add(first < i ? dc.get(first) : ValueTable.ofDc(pair));
            ac.add(first < i ? ac.get(first) : ValueTable.ofAc(pair));
        }
        return new ScanTables(new LaneTables(unit), dc, ac);
    }
}
