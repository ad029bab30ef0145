package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.server.imaging.picture.Size;

/**
 * Reads the wanted coefficients of one channel's blocks, whose starts are known. It takes one or two codes from every
 * block, then more from those that have more, and so on. No block waits for another, and no branch depends on the data.
 */
final class BlockReader {
    /** So few that their cursors stay in the processor's cache. */
    private static final int MOST_BLOCKS_AT_ONCE = 512;

    private final long[] dcSteps;
    private final long[] acSteps;
    private final BlockRows rows;
    private final int blocksInUnit;
    private final int across;

    /** For each of its blocks in a row of units, in their coded order: its number among those of all channels. */
    private final int[] numbers;

    /** For the same blocks, their offsets in the rows. */
    private final int[] offsets;

    /**
     * A queue of the places at which a step is to be taken. A cursor has its block's offset in the upper half. The lower
     * is laid out as a {@linkplain ValueTable step} is, with a position and the index of the latest coefficient.
     */
    private final long[] cursors;

    /** The step that was taken at each cursor. */
    private final long[] taken;

    private final int blocksInInterval;
    private int leftInInterval;
    private int dc;

    /**
     * Where a channel lies in the scan.
     *
     * @param sampling its blocks in each unit
     * @param first the number of the first of them in the unit
     * @param stride the blocks of all channels in each unit
     */
    record Layout(Size sampling, int first, int stride, int unitsInRow, int unitsInInterval) {}

    BlockReader(ValueTable dcTable, ValueTable acTable, Layout layout, BlockRows rows) {
        this.rows = rows;
        dcSteps = dcTable.steps;
        acSteps = acTable.steps;
        across = layout.sampling.width();
        blocksInUnit = (int) layout.sampling.pixels();
        blocksInInterval = blocksInUnit * layout.unitsInInterval;
        leftInInterval = blocksInInterval;
        numbers = new int[blocksInUnit * layout.unitsInRow];
        offsets = new int[numbers.length];
        for (int block = 0; block < blocksInUnit; block++) {
            fill(numbers, block, layout.first + block, layout.stride);
            fill(offsets, block, block / across * rows.rowLength + block % across, across);
        }
        cursors = new long[Masks.length(4 * Math.min(numbers.length, MOST_BLOCKS_AT_ONCE))];
        taken = new long[cursors.length];
    }

    /**
     * Reads some units of a row.
     *
     * @param rowStart where among the starts the row's first block is, or would be
     */
    void read(long[] words, int[] starts, int rowStart, int firstUnit, int units) {
        int end = (firstUnit + units) * blocksInUnit;
        for (int first = firstUnit * blocksInUnit; first < end; first += MOST_BLOCKS_AT_ONCE) {
            int count = Math.min(MOST_BLOCKS_AT_ONCE, end - first);
            list(starts, rowStart, first, count);
            readDc(words, count);
            if (rows.lastWanted > 0) {
                readAc(words, dropEmpty(cursors, count));
            }
        }
        for (int row = 0; row < blocksInUnit / across; row++) {
            int y = rows.flushed + row;
            int to = Math.min(rows.edges.columns, (firstUnit + units) * across);
            for (int x = Math.max(rows.edges.firstIn(y), firstUnit * across); x < to; x++) {
                int start = starts[rowStart + numbers[x / across * blocksInUnit + row * across + x % across]];
                readWhole(words, start, rows.edges.coefficients, rows.edges.offset(x, y));
            }
        }
    }

    /** Reads all of one block's AC coefficients, in zigzag order and with a spare place after them. */
    private void readWhole(long[] words, int start, short[] coefficients, int offset) {
        int spare = EdgeBlocks.STRIDE - 1;
        int cursor = start + (int) ValueTable.read(dcSteps, UnstuffedScan.window(words, start));
        while (cursor >>> ValueTable.MOVE_AT < spare - 1) {
            long step = ValueTable.read(acSteps, UnstuffedScan.window(words, cursor));
            int first = ((cursor >>> ValueTable.MOVE_AT) + ValueTable.firstMove(step)) & 255;
            cursor += (int) step;
            coefficients[offset + Math.min(spare, first)] = (short) ValueTable.firstValue(step);
            coefficients[offset + Math.min(spare, cursor >>> ValueTable.MOVE_AT)] = (short) ValueTable.lastValue(step);
        }
    }

    private void fill(int[] table, int block, int first, int step) {
        for (int i = block, value = first; i < table.length; i += blocksInUnit, value += step) {
            table[i] = value;
        }
    }

    private void list(int[] starts, int rowStart, int first, int count) {
        for (int i = 0; i < count; i++) {
            cursors[i] = (long) offsets[first + i] << 32 | starts[rowStart + numbers[first + i]];
        }
    }

    private void readDc(long[] words, int count) {
        for (int from = 0, to; from < count; from = to) {
            to = Math.min(count, from + leftInInterval);
            dc = addUpDc(cursors, from, to, words, dcSteps, rows.values, dc);
            leftInInterval -= to - from;
            if (leftInInterval == 0) {
                leftInInterval = blocksInInterval;
                dc = 0;
            }
        }
    }

    /** Returns the last block's DC, as each is coded by its difference from the one before. */
    private static int addUpDc(long[] cursors, int from, int to, long[] words, long[] steps, int[] values, int before) {
        int latest = before;
        for (int i = from; i < to; i++) {
            long cursor = cursors[i];
            long step = ValueTable.read(steps, UnstuffedScan.window(words, (int) cursor));
            latest += ValueTable.lastValue(step);
            values[(int) (cursor >>> 32)] = latest;
            cursors[i] = cursor + (int) step;
        }
        return latest;
    }

    /** Returns how many blocks did not end with their DC. */
    private static int dropEmpty(long[] cursors, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            long cursor = cursors[i];
            cursors[kept & (cursors.length - 1)] = cursor;
            kept += ((int) cursor - (1 << ValueTable.MOVE_AT)) >>> 31;
        }
        return kept;
    }

    /** Values are stored in a loop of their own, as a processor holds loads back for stores whose place it awaits. */
    private void readAc(long[] words, int count) {
        int head = 0;
        int tail = count;
        while (head < tail) {
            int waiting = tail - head;
            if (tail + waiting > cursors.length) {
                store(cursors, taken, head, rows.values, rows.places);
                System.arraycopy(cursors, head, cursors, 0, waiting);
                head = 0;
                tail = waiting;
            }
            tail = takeSteps(cursors, taken, head, tail, words, acSteps, rows.lastWanted << ValueTable.MOVE_AT);
            head += waiting;
        }
        store(cursors, taken, tail, rows.values, rows.places);
    }

    /** Takes a step at each waiting cursor, queues the blocks that are not yet finished, and returns the new tail. */
    private static int takeSteps(
            long[] cursors, long[] taken, int head, int tail, long[] words, long[] steps, int finished) {
        int newTail = tail;
        for (int i = head; i < tail; i++) {
            long cursor = cursors[i];
            long step = ValueTable.read(steps, UnstuffedScan.window(words, (int) cursor));
            taken[i] = step;
            cursor += (int) step;
            cursors[newTail & (cursors.length - 1)] = cursor;
            newTail += ((int) cursor - finished) >>> 31;
        }
        return newTail;
    }

    private static void store(long[] cursors, long[] taken, int count, int[] values, int[] places) {
        for (int i = 0; i < count; i++) {
            long step = taken[i];
            int offset = (int) (cursors[i] >>> 32);
            int cursor = (int) cursors[i];
            int first = places[((cursor >>> ValueTable.MOVE_AT) + ValueTable.firstMove(step)) & (places.length - 1)];
            int last = places[(cursor + (int) step) >>> ValueTable.MOVE_AT & (places.length - 1)];
            values[offset + first] = ValueTable.firstValue(step);
            values[offset + last] = ValueTable.lastValue(step);
        }
    }
}
