package io.renderfarm.server.imaging.jpeg;

import static io.renderfarm.server.imaging.jpeg.HuffmanTable.length;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.move;
import static io.renderfarm.server.imaging.jpeg.HuffmanTable.value;

import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Size;
import java.util.List;

/** Decodes the one scan of a baseline JPEG, a row of units at a time. Unwanted coefficients are only stepped over. */
final class SequentialScan {
    private final JpegFrame frame;
    private final CodedBits bits;
    private final Restarts restarts;
    private final ChannelReader[] readers;

    SequentialScan(JpegSegments segments, JpegSegments.Scan scan, CodedBits bits, List<BlockRows> rows)
            throws Declined {
        frame = segments.frame();
        this.bits = bits;
        restarts = new Restarts(bits, scan.restartInterval());
        readers = new ChannelReader[rows.size()];
        for (int i = 0; i < readers.length; i++) {
            JpegSegments.Member member = scan.members().get(i);
            readers[i] = new ChannelReader(
                    segments.dcTable(member),
                    segments.acTable(member),
                    frame.components().get(i).sampling(),
                    rows.get(i));
        }
    }

    void decode() throws Declined, InterruptedException {
        for (int y = 0; y < frame.units().height(); y++) {
            Decoder.checkInterrupt();
            readRow(frame.units().width());
            for (ChannelReader reader : readers) {
                Declined.unless((reader.ends & HuffmanTable.INVALID) == 0, "a block is badly coded");
                reader.rows.flush();
            }
        }
    }

    private void readRow(int units) throws Declined {
        for (int x = 0; x < units; x++) {
            readUnit(x);
        }
    }

    private void readUnit(int x) throws Declined {
        boolean afresh = restarts.nextUnit();
        int position = bits.position;
        for (ChannelReader reader : readers) {
            reader.dc = afresh ? 0 : reader.dc;
            for (int offset : reader.blockOffsets) {
                position = reader.readBlock(bits.bytes, position, x * reader.blocksAcross + offset);
            }
        }
        bits.position = position;
    }

    private static final class ChannelReader {
        private final HuffmanTable dcTable;
        private final HuffmanTable acTable;
        private final int[] leaps;
        private final BlockRows rows;
        private final int blocksAcross;
        private final int[] blockOffsets;
        private int dc;

        /** The indexes at which blocks have ended, or-ed together. */
        private int ends;

        ChannelReader(HuffmanTable dcTable, HuffmanTable acTable, Size sampling, BlockRows rows) {
            this.dcTable = dcTable;
            this.acTable = acTable;
            this.rows = rows;
            leaps = rows.lastWanted < 63 ? acTable.leaps() : new int[0];
            blocksAcross = sampling.width();
            blockOffsets = new int[blocksAcross * sampling.height()];
            for (int i = 0; i < blockOffsets.length; i++) {
                blockOffsets[i] = i / blocksAcross * rows.rowLength + i % blocksAcross;
            }
        }

        /**
         * Returns the position after the block. Each code is looked up in what is left of the last window, so that
         * loading the next window overlaps with the look-up.
         */
        int readBlock(byte[] bytes, int start, int block) {
            int[] values = rows.values;
            int[] places = rows.places;
            int[] factors = rows.factors;
            long window = CodedBits.window(bytes, start);
            int step = dcTable.step(window);
            int k = move(step);
            dc += value(step, window);
            values[block] = dc * factors[0];
            int position = start + length(step);
            long ahead = window << step;
            for (int last = rows.lastWanted; k < last; ) {
                step = acTable.step(ahead);
                window = CodedBits.window(bytes, position);
                position += length(step);
                ahead = window << step;
                k += move(step);
                values[places[k] + block] = value(step, window) * factors[k];
            }
            while (k < 63) {
                step = leaps[(int) (ahead >>> -HuffmanTable.LEAP_BITS)];
                window = CodedBits.window(bytes, position);
                if (k >= step >> 16) {
                    step = acTable.step(window);
                }
                position += length(step);
                ahead = window << step;
                k += move(step);
            }
            ends |= k;
            return position;
        }
    }
}
