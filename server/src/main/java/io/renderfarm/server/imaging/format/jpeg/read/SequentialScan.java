package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Decodes the one scan of a baseline JPEG in two steps, a stretch of data at a time. The {@link BlockFinder} steps over
 * every code, and a {@link BlockReader} for each channel then reads only those that are wanted.
 */
final class SequentialScan {
    /** The buffers and tables at their largest. */
    static final int HEAP_BYTES = 1 << 20;

    private final Size units;
    private final List<BlockRows> rows;
    private final UnstuffedScan data;
    private final BlockFinder finder;
    private final List<BlockReader> readers = new ArrayList<>();
    private final int blocksInUnit;

    /** How many units the finder's last round gave, and how many of those have been read. */
    private int found;

    private int read;

    SequentialScan(JpegSegments segments, JpegSegments.Scan scan, ByteBuffer file, List<BlockRows> rows)
            throws Declined {
        this.rows = rows;
        units = segments.frame().units();
        List<JpegFrame.Component> components = segments.frame().components();
        List<HuffmanPair> pairs = new ArrayList<>();
        List<Integer> blocks = new ArrayList<>();
        int blocksOfAll = 0;
        for (JpegSegments.Member member : scan.members()) {
            pairs.add(new HuffmanPair(segments.dcTable(member), segments.acTable(member)));
            int count = (int) components.get(member.component()).sampling().pixels();
            blocks.add(count);
            blocksOfAll += count;
        }
        blocksInUnit = blocksOfAll;
        ScanTables tables = ScanTables.of(pairs, blocks);
        int all = (int) units.pixels();
        int interval = scan.restartInterval() == 0 ? all : scan.restartInterval();
        data = new UnstuffedScan(file, (all - 1) / interval);
        finder = new BlockFinder(
                data, tables.lanes(), blocksInUnit, blocksInUnit * interval, blocksInUnit * all, file.remaining());
        for (int i = 0, first = 0; i < rows.size(); first += blocks.get(i), i++) {
            BlockReader.Layout layout =
                    new BlockReader.Layout(components.get(i).sampling(), first, blocksInUnit, units.width(), interval);
            readers.add(new BlockReader(tables.dc().get(i), tables.ac().get(i), layout, rows.get(i)));
        }
    }

    /** With {@code mayBePadded}, zeros may follow the last block. */
    void decode(boolean mayBePadded) throws Declined, InterruptedException {
        for (int y = 0; y < units.height(); y++) {
            Decoder.checkInterrupt();
            readRow();
        }
        data.finish(finder.position(), mayBePadded);
    }

    private void readRow() throws Declined {
        for (int x = 0; x < units.width(); ) {
            if (read == found) {
                found = finder.findUnits();
                read = 0;
            }
            int count = Math.min(found - read, units.width() - x);
            for (BlockReader reader : readers) {
                reader.read(data.words, finder.starts, (read - x) * blocksInUnit, x, count);
            }
            read += count;
            x += count;
        }
        for (BlockRows channel : rows) {
            channel.dequantise();
            channel.flush();
        }
    }
}
