package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Size;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes a progressive scan of DC coefficients, which may hold several channels. */
final class ProgressiveDcScan {
    private final CodedBits bits;
    private final Restarts restarts;
    private final int lowBit;
    private final Size units;
    private final Coefficients[] channels;
    private final Size[] samplings;

    /** Null in a refining scan, which has one plain bit for each block. */
    private final @Nullable HuffmanTable[] tables;

    private final int[] predictions;

    ProgressiveDcScan(JpegSegments segments, JpegSegments.Scan scan, CodedBits bits, List<Coefficients> all)
            throws Declined {
        this.bits = bits;
        restarts = new Restarts(bits, scan.restartInterval());
        lowBit = scan.lowBit();
        int count = scan.members().size();
        channels = new Coefficients[count];
        samplings = new Size[count];
        tables = new HuffmanTable[count];
        predictions = new int[count];
        List<JpegFrame.Component> components = segments.frame().components();
        for (int i = 0; i < count; i++) {
            JpegSegments.Member member = scan.members().get(i);
            channels[i] = all.get(member.component());
            samplings[i] = count == 1
                    ? new Size(1, 1)
                    : components.get(member.component()).sampling();
            tables[i] = scan.highBit() == 0 ? segments.dcTable(member) : null;
        }
        units = count == 1
                ? components.get(scan.members().get(0).component()).blocks()
                : segments.frame().units();
    }

    void decode() throws Declined, InterruptedException {
        for (int y = 0; y < units.height(); y++) {
            Decoder.checkInterrupt();
            for (int x = 0; x < units.width(); x++) {
                readUnit(x, y);
            }
        }
    }

    private void readUnit(int x, int y) throws Declined {
        boolean afresh = restarts.nextUnit();
        for (int i = 0; i < channels.length; i++) {
            predictions[i] = afresh ? 0 : predictions[i];
            int across = samplings[i].width();
            int down = samplings[i].height();
            int stride = channels[i].kept + 1;
            for (int row = y * down; row < (y + 1) * down; row++) {
                short[] values = channels[i].values[row];
                for (int block = x * across; block < (x + 1) * across; block++) {
                    values[block * stride] |= (short) (next(i) << lowBit);
                }
            }
        }
    }

    private int next(int channel) throws Declined {
        HuffmanTable table = tables[channel];
        if (table == null) {
            return bits.take(1);
        }
        long window = CodedBits.window(bits.bytes, bits.position);
        int step = HuffmanTable.step(table.steps, window);
        bits.position += HuffmanTable.length(step);
        int dc = predictions[channel] += HuffmanTable.value(step, window);
        Declined.unless(HuffmanTable.move(step) == 0 && dc == (short) dc, "a block is badly coded");
        return dc;
    }
}
