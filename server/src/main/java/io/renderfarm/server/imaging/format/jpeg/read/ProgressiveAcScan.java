package io.renderfarm.server.imaging.format.jpeg.read;

import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.END_OF_BLOCK;
import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.length;
import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.mask;
import static io.renderfarm.server.imaging.format.jpeg.read.HuffmanTable.move;

import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Size;

/**
 * Decodes a progressive scan of one channel's AC coefficients. It is read even if none of them is wanted, so that a
 * damaged file fails at every size.
 */
final class ProgressiveAcScan {
    private final CodedBits bits;
    private final Restarts restarts;
    private final int[] steps;
    private final Coefficients channel;
    private final Size blocks;
    private final int first;
    private final int last;
    private final int lowBit;
    private final boolean refines;

    /** Bit {@code k} for each coefficient of this scan. */
    private final long band;

    /** How many coefficients of the current block are kept, and bit {@code k} for each. */
    private int kept;

    private long keptBand;

    /** The blocks to come that have no new coefficient. */
    private int emptyBlocks;

    ProgressiveAcScan(JpegSegments segments, JpegSegments.Scan scan, CodedBits bits, Coefficients channel)
            throws Declined {
        JpegSegments.Member member = scan.members().get(0);
        this.bits = bits;
        this.channel = channel;
        restarts = new Restarts(bits, scan.restartInterval());
        steps = segments.acTable(member).steps;
        blocks = segments.frame().components().get(member.component()).blocks();
        first = scan.first();
        last = scan.last();
        lowBit = scan.lowBit();
        refines = scan.highBit() > 0;
        band = -1L << first & -1L >>> (63 - last);
    }

    void decode() throws Declined, InterruptedException {
        for (int y = 0; y < blocks.height(); y++) {
            Decoder.checkInterrupt();
            EdgeBlocks edges = channel.edges;
            int inner = edges.firstIn(y);
            readBlocks(0, inner, channel.values[y], 0, channel.kept, channel.nonzero[y]);
            readBlocks(
                    inner,
                    blocks.width(),
                    edges.coefficients,
                    edges.offset(inner, y),
                    EdgeBlocks.STRIDE - 1,
                    channel.nonzero[y]);
        }
    }

    /** Keeps so many coefficients of each block, with a spare place after them, from an offset on. */
    private void readBlocks(int from, int to, short[] values, int offset, int count, long[] nonzero) throws Declined {
        kept = count;
        keptBand = -1L >>> (64 - count);
        for (int x = from, at = offset; x < to; x++, at += count + 1) {
            emptyBlocks = restarts.nextUnit() ? 0 : emptyBlocks;
            if (emptyBlocks == 0) {
                nonzero[x] |= refines ? refine(values, at, nonzero[x]) : start(values, at);
            } else {
                emptyBlocks--;
                if (refines) {
                    bits.position = correct(values, at, nonzero[x] & band, bits.position);
                }
            }
        }
    }

    /** Reads a block's coefficients for the first time, and returns those that are not zero. */
    private long start(short[] values, int at) throws Declined {
        byte[] bytes = bits.bytes;
        int position = bits.position;
        long ahead = CodedBits.window(bytes, position);
        long found = 0;
        int k = first - 1;
        while (k < last) {
            int step = HuffmanTable.step(steps, ahead);
            long window = CodedBits.window(bytes, position);
            position += length(step);
            ahead = window << step;
            k += move(step);
            if (k >= END_OF_BLOCK) {
                emptyBlocks = mask(step) + HuffmanTable.bits(step, window);
                k = last;
                break;
            }
            found |= (mask(step) & 1L) << k;
            if (first < kept) {
                values[at + Math.min(k, kept)] = (short) (HuffmanTable.value(step, window) << lowBit);
            }
        }
        bits.position = position;
        Declined.unless(k == last, "a block is badly coded");
        return found;
    }

    /**
     * Reads one more bit of a block's coefficients, and returns those that are no longer zero. A code counts only the
     * zeros that it passes, and is followed by a correcting bit for each other coefficient on the way.
     */
    private long refine(short[] values, int at, long nonzero) throws Declined {
        byte[] bytes = bits.bytes;
        int position = bits.position;
        long zeros = ~nonzero & band;
        long known = nonzero & band;
        long found = 0;
        while ((zeros | known) != 0) {
            long window = CodedBits.window(bytes, position);
            int step = HuffmanTable.step(steps, window);
            position += length(step);
            int run = move(step) - 1;
            if (run == END_OF_BLOCK - 1) {
                emptyBlocks = mask(step) + HuffmanTable.bits(step, window);
                position = correct(values, at, known, position);
                break;
            }
            // The usual short runs are passed with no branch, as the processor cannot foresee their length.
            zeros &= zeros + (-run >> 31);
            zeros &= zeros + ((1 - run) >> 31);
            zeros &= zeros + ((2 - run) >> 31);
            for (int more = run - 3; more > 0; more--) {
                zeros &= zeros - 1;
            }
            Declined.unless(zeros != 0 && mask(step) <= 1, "a block is badly coded");
            long target = zeros & -zeros;
            zeros ^= target;
            long passed = known & (target - 1);
            known ^= passed;
            found |= target & -mask(step);
            position = correct(values, at, passed, position);
            if ((target & keptBand) != 0) {
                values[at + Long.numberOfTrailingZeros(target)] = (short) (HuffmanTable.value(step, window) << lowBit);
            }
        }
        bits.position = position;
        return found;
    }

    /** Takes a bit for each of these coefficients, and returns the position after them. */
    private int correct(short[] values, int at, long coefficients, int position) {
        long wanted = coefficients & keptBand;
        if (wanted != 0) {
            for (int next = position; wanted != 0; wanted &= wanted - 1, next++) {
                int place = at + Long.numberOfTrailingZeros(wanted);
                int bit = (bits.bytes[next >> 3] >> (~next & 7) & 1) << lowBit;
                values[place] += (short) (bit * (values[place] >> 15 | 1));
            }
        }
        return position + Long.bitCount(coefficients);
    }
}
