package io.renderfarm.server.imaging.format.jpeg;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.bytes.Zeros;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.format.jpeg.JpegScans.Channel;
import io.renderfarm.server.imaging.format.jpeg.JpegScans.Scan;
import io.renderfarm.server.imaging.format.jpeg.ScanBits.Codes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Steps over every block of a JPEG's scan, as ITU-T T.81 codes them, without making a pixel. Zeros decode as well as any
 * other bits, so decoders see nothing wrong with a zeroed stretch. But it stands for another number of blocks than the
 * data that it replaced, and so the picture no longer ends where its data does.
 */
final class ScanWalker {
    /** A gigapixel. The history of a progressive scan takes 8 bytes a block, before any limit has been checked. */
    private static final int MOST_BLOCKS = 1 << 24;

    /** A sound picture can end in a zero byte or two, and an MP4 that follows it starts with up to three. */
    private static final int ZEROS_READ = 3;

    private static final int ZEROS_LEFT = 8;

    /** The tables of one block of a unit. */
    private record Block(Codes dc, Codes ac) {}

    private final ByteBuffer data;
    private final int width;
    private final int height;
    private final boolean progressive;
    private int mostAcross = 1;
    private int mostDown = 1;

    /** For each block of a channel, which coefficients are not zero. A refining scan cannot be read without it. */
    private final Map<Channel, long[]> histories = new HashMap<>();

    /** For each channel, how many of the file's scans its history covers. */
    private final Map<Channel, Integer> walked = new HashMap<>();

    /** How many more blocks the last code said are empty. */
    private int emptyBlocks;

    ScanWalker(ByteBuffer data, int width, int height, List<Channel> channels, boolean progressive) {
        this.data = data;
        this.width = width;
        this.height = height;
        this.progressive = progressive;
        for (Channel channel : channels) {
            mostAcross = Math.max(mostAcross, channel.across());
            mostDown = Math.max(mostDown, channel.down());
        }
    }

    private static long band(int first, int last) {
        return first > last ? 0 : (-1L << first) & (-1L >>> (63 - last));
    }

    static RenderException zeroed() {
        return Damage.of(Format.JPEG, "a stretch of its data is zeros");
    }

    /** False for a frame of Motion JPEG, which leaves its tables to the decoder. */
    boolean canWalk(Scan scan) {
        return !scan.tables().isEmpty() && (scan.first() == 0 || units(scan) <= MOST_BLOCKS);
    }

    /**
     * Refuses a scan that is not whole, and else returns the offset after its last block.
     *
     * @param unmarked whether anything at all may follow it, as there is no marker at its end
     */
    int walk(List<Scan> scans, int index, boolean unmarked) throws RenderException {
        Scan scan = scans.get(index);
        if (scan.first() > 0) {
            Channel channel = scan.channels().get(0);
            for (int i = walked.getOrDefault(channel, 0); i < index; i++) {
                if (scans.get(i).first() > 0 && scans.get(i).channels().contains(channel)) {
                    walk(scans.get(i), false);
                }
            }
            walked.put(channel, index + 1);
        }
        return walk(scan, unmarked);
    }

    private int walk(Scan scan, boolean unmarked) throws RenderException {
        List<Block> blocks = blocks(scan);
        int units = units(scan);
        if (units > 8L * data.limit()) {
            throw Damage.cutShort(Format.JPEG);
        }
        long[] history = scan.first() == 0
                ? new long[0]
                : histories.computeIfAbsent(scan.channels().get(0), channel -> new long[units]);
        // In a sequential scan, zeros are only ever written for blocks that have no detail.
        boolean zerosAreFlat = progressive || blocks.stream().allMatch(block -> block.ac.symbolOfZeros() == 0);
        int interval = scan.interval() == 0 ? units : scan.interval();
        for (int unit = 0, from = scan.start(), restarts = 0; ; restarts++) {
            int marker = JpegMarkers.next(data, from);
            int to = marker;
            while (to > from && data.get(to - 1) == -1) {
                to--;
            }
            ScanBits bits = new ScanBits(data, from, to);
            emptyBlocks = 0;
            for (int stop = Math.min(units, unit + interval); unit < stop && !bits.failed(); unit++) {
                for (Block block : blocks) {
                    step(scan, block, bits, history, unit);
                }
            }
            int after = judge(bits, from, to, zerosAreFlat, unmarked && unit == units);
            if (unit == units) {
                return after;
            } else if (marker >= scan.end()) {
                throw Damage.cutShort(Format.JPEG);
            } else if (Bytes.u8(data, marker + 1) != JpegMarkers.RST + restarts % 8) {
                throw Damage.of(Format.JPEG, "a part of its data is missing");
            }
            from = marker + 2;
        }
    }

    /** Judges the data between two markers once its blocks have been read, and returns the offset after them. */
    private int judge(ScanBits bits, int from, int to, boolean zerosAreFlat, boolean unmarked) throws RenderException {
        int after = bits.position();
        int left = to - after;
        int zerosLeft = Zeros.after(data, after, to);
        boolean endsInZeros = Zeros.before(data, after, from) >= ZEROS_READ && zerosLeft >= Math.min(left, ZEROS_LEFT);
        if (endsInZeros && (left > 0 || bits.failed())) {
            throw zerosLeft == left ? Damage.cutShort(Format.JPEG) : zeroed();
        }
        boolean fits = !bits.failed()
                && emptyBlocks == 0
                && (left == 0 || (bits.paddedWith(1) && (unmarked || zerosLeft == left)));
        if (!(fits && zerosAreFlat) && Zeros.within(data, from, after)) {
            throw zeroed();
        } else if (bits.failed() || (unmarked && left > 0 && !bits.paddedWith(1) && !bits.paddedWith(0))) {
            throw Damage.cutShort(Format.JPEG);
        }
        return after;
    }

    private void step(Scan scan, Block block, ScanBits bits, long[] history, int unit) {
        if (scan.first() > 0) {
            history[unit] = scan.refines()
                    ? refine(scan, block.ac, bits, history[unit])
                    : history[unit] | detail(scan.first(), scan.last(), block.ac, bits);
            return;
        }
        bits.skip(scan.refines() ? 1 : bits.symbol(block.dc));
        if (!progressive) {
            detail(1, 63, block.ac, bits);
        }
    }

    /** Reads the first bits of a band of coefficients, and returns those that are not zero. */
    private long detail(int first, int last, Codes codes, ScanBits bits) {
        long found = 0;
        for (int k = first; k <= last && emptyBlocks == 0; k++) {
            int symbol = bits.symbol(codes);
            int zeros = symbol >> 4;
            k += zeros;
            if ((symbol & 15) != 0) {
                bits.take(symbol & 15);
                found |= 1L << k;
                if (k > last) {
                    bits.markBroken();
                }
            } else if (zeros != 15) {
                emptyBlocks = progressive ? (1 << zeros) + bits.take(zeros) : 1;
            }
        }
        emptyBlocks = Math.max(0, emptyBlocks - 1);
        return found;
    }

    /** Reads one more bit of each known coefficient and the new ones among them, and returns all that are known. */
    private long refine(Scan scan, Codes codes, ScanBits bits, long before) {
        long known = before;
        int k = scan.first();
        while (k <= scan.last() && emptyBlocks == 0) {
            int symbol = bits.symbol(codes);
            int zeros = symbol >> 4;
            boolean adds = (symbol & 15) != 0;
            if (!adds && zeros != 15) {
                emptyBlocks = (1 << zeros) + bits.take(zeros);
                break;
            }
            long unknown = ~known & band(k, scan.last());
            for (int i = 0; i < zeros; i++) {
                unknown &= unknown - 1;
            }
            int place = Math.min(scan.last() + 1, Long.numberOfTrailingZeros(unknown));
            bits.skip((adds ? 1 : 0) + Long.bitCount(known & band(k, place - 1)));
            if (adds && unknown == 0) {
                bits.markBroken();
            }
            known |= adds ? Long.lowestOneBit(unknown) : 0;
            k = place + 1;
        }
        if (emptyBlocks > 0) {
            bits.skip(Long.bitCount(known & band(k, scan.last())));
            emptyBlocks--;
        }
        return known;
    }

    private List<Block> blocks(Scan scan) throws RenderException {
        List<Block> blocks = new ArrayList<>();
        for (int i = 0; i < scan.channels().size(); i++) {
            Channel channel = scan.channels().get(i);
            int ids = scan.tableIds().get(i);
            Block block = new Block(
                    codes(scan, ids >> 4, scan.first() == 0 && !scan.refines()),
                    codes(scan, 0x10 | (ids & 15), scan.first() > 0 || !progressive));
            int count = scan.channels().size() == 1 ? 1 : channel.across() * channel.down();
            for (int copy = 0; copy < count; copy++) {
                blocks.add(block);
            }
        }
        return blocks;
    }

    private static Codes codes(Scan scan, int id, boolean needed) throws RenderException {
        if (needed && !scan.tables().containsKey(id)) {
            throw Damage.of(Format.JPEG, "a Huffman table is missing");
        }
        return new Codes(needed ? requireNonNull(scan.tables().get(id)) : ByteBuffer.allocate(16));
    }

    private int units(Scan scan) {
        Channel only = scan.channels().size() == 1 ? scan.channels().get(0) : new Channel(0, 1, 1);
        return divideUp(width * only.across(), 8 * mostAcross) * divideUp(height * only.down(), 8 * mostDown);
    }

    private static int divideUp(int amount, int by) {
        return (amount + by - 1) / by;
    }
}
