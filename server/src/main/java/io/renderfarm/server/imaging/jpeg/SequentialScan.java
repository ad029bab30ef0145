package io.renderfarm.server.imaging.jpeg;

import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Size;
import java.util.ArrayList;
import java.util.List;

/** Decodes the one scan of a baseline JPEG, a row of units at a time. Unwanted coefficients are only stepped over. */
final class SequentialScan {
    private final Size units;
    private final CodedBits bits;
    private final Restarts restarts;
    private final List<BlockRows> rows;
    private final UnitBlock[] unit;

    /** One of a unit's blocks. In unit {@code x} of a row, it is at {@code offset + x * stride} in its channel's rows. */
    private record UnitBlock(BlockReader reader, int offset, int stride) {}

    SequentialScan(JpegSegments segments, JpegSegments.Scan scan, CodedBits bits, List<BlockRows> rows)
            throws Declined {
        this.bits = bits;
        this.rows = rows;
        units = segments.frame().units();
        restarts = new Restarts(bits, scan.restartInterval());
        List<UnitBlock> blocks = new ArrayList<>();
        for (int channel = 0; channel < rows.size(); channel++) {
            JpegSegments.Member member = scan.members().get(channel);
            BlockRows to = rows.get(channel);
            BlockReader reader = new BlockReader(bits, segments.dcTable(member), segments.acTable(member), to);
            Size sampling = segments.frame().components().get(channel).sampling();
            int across = sampling.width();
            for (int i = 0; i < sampling.pixels(); i++) {
                blocks.add(new UnitBlock(reader, i / across * to.rowLength + i % across, across));
            }
        }
        unit = blocks.toArray(new UnitBlock[0]);
    }

    void decode() throws Declined, InterruptedException {
        for (int y = 0; y < units.height(); y++) {
            Decoder.checkInterrupt();
            readRow(units.width());
            for (UnitBlock block : unit) {
                Declined.unless(block.reader.isSound(), "a block is badly coded");
            }
            for (BlockRows channel : rows) {
                channel.flush();
            }
        }
    }

    private void readRow(int count) throws Declined {
        for (int x = 0; x < count; x++) {
            readUnit(x);
        }
    }

    private void readUnit(int x) throws Declined {
        if (restarts.nextUnit()) {
            for (UnitBlock block : unit) {
                block.reader.restart();
            }
        }
        int position = bits.position;
        for (UnitBlock block : unit) {
            position = block.reader.read(position, block.offset + x * block.stride);
        }
        bits.position = position;
    }
}
