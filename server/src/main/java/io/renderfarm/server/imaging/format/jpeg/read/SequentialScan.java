package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Size;
import java.util.ArrayList;
import java.util.List;

/** Decodes the one scan of a baseline JPEG, a row of units at a time. Unwanted coefficients are only stepped over. */
final class SequentialScan {
    private final Size units;
    private final CodedBits bits;
    private final BitBuffer buffer = new BitBuffer();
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
            BlockReader reader =
                    new BlockReader(bits.bytes, buffer, segments.dcTable(member), segments.acTable(member), to);
            Size sampling = segments.frame().components().get(channel).sampling();
            int across = sampling.width();
            for (int i = 0; i < sampling.pixels(); i++) {
                blocks.add(new UnitBlock(reader, i / across * to.rowLength + i % across, across));
            }
        }
        unit = blocks.toArray(new UnitBlock[0]);
    }

    void decode() throws Declined, InterruptedException {
        bits.ensureUnit();
        buffer.seek(bits.bytes, 0);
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
        int position = bits.position;
        boolean afresh = restarts.nextUnit();
        if (afresh || bits.position != position) {
            resume(afresh);
        }
        for (UnitBlock block : unit) {
            block.reader.read(block.offset + x * block.stride);
        }
        bits.position = buffer.position();
    }

    /** Goes on after a restart marker, or after the coded data has moved to make room for more. */
    private void resume(boolean afresh) {
        buffer.seek(bits.bytes, bits.position);
        for (int i = 0; afresh && i < unit.length; i++) {
            unit[i].reader.restart();
        }
    }
}
