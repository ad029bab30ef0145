package io.renderfarm.server.imaging.format.jpeg.write;

import io.renderfarm.server.imaging.picture.Size;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Holds all of a picture's coefficients, and codes them in the scans of a progressive file: ITU-T T.81, annex G. */
final class ProgressiveScans {
    private static final int LONGEST_RUN = 0x7fff;

    /**
     * Coefficients {@code first} to {@code last} of some channels.
     *
     * @param bit the lowest bit that it holds
     * @param refines whether it holds only that bit, as an earlier scan has the higher ones
     */
    record Scan(int channel, int channels, int first, int last, int bit, boolean refines) {}

    private final Size size;

    /** The luma blocks along a side of a unit. */
    private final int side;

    private final int unitsAcross;
    private final int units;

    /** By channel: 64 for each block, in zigzag order, with the blocks unit by unit. */
    private final short[][] coefficients;

    private final int[] lengths;

    ProgressiveScans(Size size, int side, int channels) {
        this.size = size;
        this.side = side;
        unitsAcross = (size.width() - 1) / (8 * side) + 1;
        units = unitsAcross * ((size.height() - 1) / (8 * side) + 1);
        coefficients = new short[channels][];
        lengths = new int[channels];
        for (int channel = 0; channel < channels; channel++) {
            coefficients[channel] = new short[Math.multiplyExact(64 * blocksInUnit(channel), units)];
        }
    }

    /** Takes a channel's next block. */
    void add(int channel, ForwardDct batch, int block) {
        for (long left = batch.nonzero(block); left != 0; left &= left - 1) {
            int k = Long.numberOfTrailingZeros(left);
            coefficients[channel][lengths[channel] + k] = (short) batch.coefficients[k][block];
        }
        lengths[channel] += 64;
    }

    /** The blocks' means, coarse luma, the colour, and then luma's detail and its last two bits. */
    List<Scan> script() {
        List<Scan> scans = new ArrayList<>();
        scans.add(new Scan(0, coefficients.length, 0, 0, 0, false));
        scans.add(new Scan(0, 1, 1, 5, 2, false));
        for (int channel = 1; channel < coefficients.length; channel++) {
            scans.add(new Scan(channel, 1, 1, 63, 0, false));
        }
        scans.add(new Scan(0, 1, 6, 63, 2, false));
        scans.add(new Scan(0, 1, 1, 63, 1, true));
        scans.add(new Scan(0, 1, 1, 63, 0, true));
        return scans;
    }

    ScanSymbols symbols(Scan scan) {
        if (scan.first == 0) {
            return means();
        }
        // A scan of one channel goes row by row, and leaves out the blocks that only fill up a unit.
        int step = scan.channel == 0 ? side : 1;
        int pixels = 8 * side / step;
        Band band = new Band(scan);
        for (int y = 0; y * pixels < size.height(); y++) {
            for (int x = 0; x * pixels < size.width(); x++) {
                int unit = y / step * unitsAcross + x / step;
                band.add(coefficients[scan.channel], 64 * ((unit * step + y % step) * step + x % step));
            }
        }
        band.endRun();
        return band.symbols;
    }

    private ScanSymbols means() {
        ScanSymbols symbols = new ScanSymbols();
        for (int unit = 0; unit < units; unit++) {
            for (int channel = 0; channel < coefficients.length; channel++) {
                short[] values = coefficients[channel];
                int length = 64 * blocksInUnit(channel);
                for (int at = unit * length; at < (unit + 1) * length; at += 64) {
                    symbols.add(channel == 0 ? 0 : ScanSymbols.CHROMA, values[at] - (at == 0 ? 0 : values[at - 64]));
                }
            }
        }
        return symbols;
    }

    private int blocksInUnit(int channel) {
        return channel == 0 ? side * side : 1;
    }

    /** Codes one scan of AC coefficients. */
    private static final class Band {
        final ScanSymbols symbols = new ScanSymbols();
        private final Scan scan;
        private final int table;

        /** How many blocks in a row have ended with nothing new. */
        private int run;

        /** The next bits of coefficients that earlier scans began. They wait for the symbol that passes over them. */
        private byte[] corrections = new byte[256];

        private int waiting;

        Band(Scan scan) {
            this.scan = scan;
            table = ScanSymbols.AC + (scan.channel == 0 ? 0 : ScanSymbols.CHROMA);
        }

        void add(short[] values, int block) {
            int most = scan.refines ? 1 : Integer.MAX_VALUE;
            int lastNew = scan.last;
            while (lastNew >= scan.first
                    && (magnitude(values[block + lastNew]) == 0 || magnitude(values[block + lastNew]) > most)) {
                lastNew--;
            }
            if (waiting + 64 > corrections.length) {
                corrections = Arrays.copyOf(corrections, 2 * corrections.length);
            }
            if (lastNew >= scan.first) {
                endRun();
            }
            int zeros = 0;
            for (int k = scan.first; k <= scan.last; k++) {
                int magnitude = magnitude(values[block + k]);
                if (magnitude == 0) {
                    zeros++;
                    continue;
                }
                for (; zeros > 15 && k <= lastNew; zeros -= 16) {
                    symbols.add(table + ScanSymbols.SIXTEEN_ZEROS, 0);
                    correct();
                }
                if (magnitude > most) {
                    corrections[waiting++] = (byte) (magnitude & 1);
                } else {
                    symbols.add(table + (zeros << 4), values[block + k] < 0 ? -magnitude : magnitude);
                    correct();
                    zeros = 0;
                }
            }
            if (lastNew < scan.last && ++run == LONGEST_RUN) {
                endRun();
            }
        }

        void endRun() {
            if (run > 0) {
                int bits = 31 - Integer.numberOfLeadingZeros(run);
                symbols.add(table + (bits << 4), 0);
                symbols.addBits(run, bits);
                correct();
                run = 0;
            }
        }

        private void correct() {
            for (int i = 0; i < waiting; i++) {
                symbols.addBits(corrections[i], 1);
            }
            waiting = 0;
        }

        private int magnitude(int value) {
            return Math.abs(value) >> scan.bit;
        }
    }
}
