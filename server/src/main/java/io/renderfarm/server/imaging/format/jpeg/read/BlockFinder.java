package io.renderfarm.server.imaging.format.jpeg.read;

/**
 * Finds where each block of a baseline scan starts, and checks its codes. One look-up must wait for the last, so four
 * {@link Lane}s step through different parts of the data in one loop, which keeps the processor busy.
 *
 * <p>It works in rounds. Each begins at a unit that is known, and keeps what its lanes found up to the first that
 * neither met the next nor finished its restart interval. So lanes that never meet cost time and change nothing.
 */
final class BlockFinder {
    private static final int LANES = 4;

    /** A step reads at most one code's worth of bits. */
    private static final int LONGEST_BATCH = UnstuffedScan.SPARE_CODES;

    private static final int SHORTEST_BATCH = 8;
    private static final int USUAL_BITS_IN_STEP = 12;
    private static final int MOST_BLOCKS_IN_LANE = (LaneTables.MARKS - LONGEST_BATCH) / LANES - LONGEST_BATCH - 1;

    /** With at least a unit in each part, a round always gets further. */
    private static final int SHORTEST_PART = 8 * CodedBits.LONGEST_UNIT;

    /** The positions of the blocks that the last round found. */
    final int[] starts;

    private final UnstuffedScan data;
    private final LaneTables tables;
    private final long[] marks;
    private final Lane[] lanes = new Lane[LANES];
    private final long[] states = new long[LANES];

    /** The state with which a lane that has stopped is stepped all the same. */
    private final long idle;

    private final int blocksInUnit;
    private final int blocksInInterval;
    private int blocksLeft;
    private int leftInInterval;
    private int position;
    private double bitsInBlock;
    private int found;

    /** For so many blocks, in a scan of about so many bytes. */
    BlockFinder(UnstuffedScan data, LaneTables tables, int blocksInUnit, int blocksInInterval, int blocks, int bytes) {
        this.data = data;
        this.tables = tables;
        this.blocksInUnit = blocksInUnit;
        this.blocksInInterval = blocksInInterval;
        blocksLeft = blocks;
        leftInInterval = Math.min(blocks, blocksInInterval);
        bitsInBlock = 8.0 * bytes / blocks;
        int room = Math.min(MOST_BLOCKS_IN_LANE, leftInInterval + 1);
        int marksInLane = room + LONGEST_BATCH + 1;
        marks = new long[Masks.length(LANES * marksInLane + LONGEST_BATCH)];
        for (int i = 0; i < LANES; i++) {
            lanes[i] = new Lane(marks, i * marksInLane, i * marksInLane + room);
        }
        idle = LaneTables.start(0, LANES * marksInLane);
        starts = new int[Math.min(blocks, LANES * marksInLane)];
    }

    /** Finds the blocks of some more units, and returns how many units those are. There must be one left. */
    int findUnits() throws Declined {
        position = data.advance(position);
        int begin = position;
        int started = startLanes();
        for (int steps = nextBatch(); steps > 0; steps = nextBatch()) {
            stepLanes(steps);
        }
        collect(started);
        Declined.unless(found > 0, "the data ends early");
        bitsInBlock = (double) (position - begin) / found;
        return found / blocksInUnit;
    }

    /** The position after the last block that has been found. */
    int position() {
        return position;
    }

    /** Starts each lane at the next restart marker if that is near, and else with a guess. Returns how many it started. */
    private int startLanes() {
        int evenShare = (data.end() - position) / LANES;
        int part = (int) Math.max(SHORTEST_PART, Math.min(evenShare, bitsInBlock * MOST_BLOCKS_IN_LANE / 2));
        int at = position;
        int interval = 0;
        for (int i = 0; i < LANES; i++) {
            int stop = data.intervalEnd(interval);
            boolean toStop = stop - at <= part + part / 2;
            int goal = toStop ? stop : at + part;
            lanes[i].start(at, goal, stop);
            if (toStop && !data.hasRestartAfter(interval++)) {
                return i + 1;
            } else if (!toStop && i + 1 < LANES) {
                lanes[i].runInto(lanes[i + 1]);
            }
            at = goal;
        }
        return LANES;
    }

    /** How many steps to take before the lanes are looked at again, or 0 if the round is over. */
    private int nextBatch() {
        int steps = 0;
        for (Lane lane : lanes) {
            if (lane.isAwaited()) {
                // A lane that is past its goal waits for a meeting, and the longer it has, the longer it may.
                steps = Math.max(steps, SHORTEST_BATCH + Math.abs(lane.bitsToGoal()) / USUAL_BITS_IN_STEP);
            }
        }
        return Math.min(LONGEST_BATCH, steps);
    }

    private void stepLanes(int steps) {
        for (int i = 0; i < LANES; i++) {
            states[i] = lanes[i].isRunning() ? lanes[i].state : idle;
        }
        stepAll(states, steps, data.words, tables.leaps, tables.transitions, marks);
        for (int i = LANES - 1; i >= 0; i--) {
            if (lanes[i].isRunning()) {
                lanes[i].reach(states[i]);
            }
        }
    }

    private static void stepAll(long[] states, int steps, long[] words, int[] leaps, long[] transitions, long[] marks) {
        long first = states[0];
        long second = states[1];
        long third = states[2];
        long fourth = states[3];
        for (int i = 0; i < steps; i++) {
            first = LaneTables.step(first, words, leaps, transitions, marks);
            second = LaneTables.step(second, words, leaps, transitions, marks);
            third = LaneTables.step(third, words, leaps, transitions, marks);
            fourth = LaneTables.step(fourth, words, leaps, transitions, marks);
        }
        states[0] = first;
        states[1] = second;
        states[2] = third;
        states[3] = fourth;
    }

    /** Joins what the lanes found, for as long as each takes over from the one before, and keeps the whole units. */
    private void collect(int started) throws Declined {
        found = 0;
        int from = lanes[0].firstMark();
        for (int i = 0; i < started && blocksLeft > 0; i++) {
            Lane lane = lanes[i];
            take(from, Math.min(leftInInterval, lane.lastMark(from) - from));
            if (leftInInterval == 0 && blocksLeft > 0) {
                position = data.restart(position);
                leftInInterval = Math.min(blocksLeft, blocksInInterval);
                if (i + 1 == started || !lanes[i + 1].startedAt(position)) {
                    break;
                }
                from = lanes[i + 1].firstMark();
            } else if (lane.handsOver(from)) {
                from = lane.handOverMark();
            } else {
                break;
            }
        }
        int spare = found % blocksInUnit;
        found -= spare;
        blocksLeft += spare;
        leftInInterval += spare;
        position = spare == 0 ? position : starts[found];
        for (Lane lane : lanes) {
            lane.halt();
        }
    }

    private void take(int from, int count) throws Declined {
        Declined.unless(LaneTables.isSoundBetween(marks[from], marks[from + count]), "a block is badly coded");
        copyStarts(marks, from, starts, found, count);
        position = LaneTables.position(marks[from + count]);
        found += count;
        blocksLeft -= count;
        leftInInterval -= count;
    }

    private static void copyStarts(long[] marks, int from, int[] starts, int to, int count) {
        for (int i = 0; i < count; i++) {
            starts[to + i] = LaneTables.position(marks[from + i]);
        }
    }
}
