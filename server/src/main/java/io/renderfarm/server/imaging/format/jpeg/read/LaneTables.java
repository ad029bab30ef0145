package io.renderfarm.server.imaging.format.jpeg.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;

/**
 * The tables with which a lane steps from one block's start to the next, with no branch and without reading a value.
 *
 * <p>All that a lane knows is its <i>state</i>, one long, so that four of them fit in registers:
 *
 * <ul>
 *   <li>in bits 0 to 11, its row in {@link #transitions} plus the zigzag index of its latest coefficient;
 *   <li>in bits 12 to 15, which of the tables in {@link #leaps} is for the next bits;
 *   <li>in bits 16 to 35, its position in the coded data;
 *   <li>in bits 36 to 50, the index of the <i>mark</i> that will record the next block's start;
 *   <li>above those, how many badly coded blocks it has passed.
 * </ul>
 */
final class LaneTables {
    static final int MARKS = 1 << 15;

    private static final int TABLE = 15 * Leaps.TABLE_LENGTH;
    private static final int MARK_AT = 36;
    private static final int FAULTS_AT = 51;
    private static final long ONE_MARK = 1L << MARK_AT;
    private static final long ONE_FAULT = 1L << FAULTS_AT;
    private static final int LAST = 63;

    /** The five tables of {@link Leaps} for each different pair of Huffman tables. */
    final int[] leaps;

    /**
     * A row for each block of a unit. By the latest coefficient's index plus a leap's move, it has what is added to
     * a state to choose its next table and row, and to take a new mark if a block starts.
     */
    final long[] transitions;

    /** For a unit whose blocks are coded with these tables, in this order. */
    LaneTables(List<HuffmanPair> unit) {
        List<HuffmanPair> pattern = shortestPattern(unit);
        List<HuffmanPair> pairs = new ArrayList<>(new LinkedHashSet<>(pattern));
        leaps = new int[pairs.size() * Leaps.PAIR_LENGTH];
        for (int i = 0; i < pairs.size(); i++) {
            Leaps.fill(leaps, i * Leaps.PAIR_LENGTH, pairs.get(i));
        }
        transitions = new long[Masks.length(pattern.size() * Leaps.LANDINGS)];
        for (int block = 0; block < pattern.size(); block++) {
            int next = (block + 1) % pattern.size();
            int nextStart =
                    pairs.indexOf(pattern.get(next)) * Leaps.PAIR_LENGTH + Leaps.FROM_DC + next * Leaps.LANDINGS;
            int tables = pairs.indexOf(pattern.get(block)) * Leaps.PAIR_LENGTH;
            fillRow(block * Leaps.LANDINGS, tables, ONE_MARK + nextStart);
        }
    }

    /** The state at the start of a unit. */
    static long start(int position, int mark) {
        return (long) mark << MARK_AT | (long) position << Leaps.LENGTH_AT | Leaps.FROM_DC;
    }

    static int position(long state) {
        return (int) ((state & (ONE_MARK - 1)) >>> Leaps.LENGTH_AT);
    }

    static int mark(long state) {
        return (int) (state >>> MARK_AT) & (MARKS - 1);
    }

    /** Whether two lanes that have been in these states go the same way from there. */
    static boolean haveMet(long one, long other) {
        return ((one ^ other) & (ONE_MARK - 1)) == 0;
    }

    /** Whether every block between two of a lane's states was soundly coded. */
    static boolean isSoundBetween(long earlier, long later) {
        return earlier >>> FAULTS_AT == later >>> FAULTS_AT;
    }

    /** The state after one leap. Every state is recorded, but only a block's start is not overwritten. */
    static long step(long state, long[] words, int[] leaps, long[] transitions, long[] marks) {
        long window = UnstuffedScan.window(words, (int) (state >>> Leaps.LENGTH_AT));
        long table = state & TABLE;
        // This index keeps its range check. With none, the JIT mixes the four lanes' steps and runs out of registers.
        long landed = state - table + leaps[(int) (table | window >>> -Leaps.BITS)];
        long next = landed + transitions[(int) landed & (transitions.length - 1)];
        marks[(int) (state >>> MARK_AT) & (marks.length - 1)] = next;
        return next;
    }

    /** Where all channels share their tables, lanes need not agree on the block of the unit, and never would. */
    private static List<HuffmanPair> shortestPattern(List<HuffmanPair> unit) {
        int size = unit.size();
        int period = 1;
        while (size % period != 0 || !unit.subList(period, size).equals(unit.subList(0, size - period))) {
            period++;
        }
        return unit.subList(0, period);
    }

    /** A bad block is taken to end where it is found out, as a lane that began with a guess must go on. */
    private void fillRow(int row, long tables, long nextBlock) {
        Arrays.fill(transitions, row, row + Leaps.LANDINGS, nextBlock + ONE_FAULT);
        for (int k = 0; k < LAST; k++) {
            int table = k + Leaps.REACH <= LAST ? Leaps.MANY_AC : Leaps.ONE_AC;
            transitions[row + k] = tables + table + row + k;
            transitions[row + k + Leaps.END_OF_BLOCK] = nextBlock;
            transitions[row + k + Leaps.LONG_AC] = tables + Leaps.REST_OF_AC + row + k;
        }
        transitions[row + LAST] = nextBlock;
        transitions[row + Leaps.LONG_DC] = tables + Leaps.REST_OF_DC + row;
        // Each is added to a state that holds its own index.
        for (int landing = row; landing < row + Leaps.LANDINGS; landing++) {
            transitions[landing] -= landing;
        }
    }
}
