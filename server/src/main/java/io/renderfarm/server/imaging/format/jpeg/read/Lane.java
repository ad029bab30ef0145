package io.renderfarm.server.imaging.format.jpeg.read;

import static io.renderfarm.server.imaging.format.jpeg.read.LaneTables.mark;
import static io.renderfarm.server.imaging.format.jpeg.read.LaneTables.position;

import org.jspecify.annotations.Nullable;

/**
 * One of the four places at which a scan is stepped through at once, and the block starts that it has recorded.
 *
 * <p>A lane either starts at a unit that is known, or guesses that one starts at some bit. Huffman codes fall into step
 * by themselves, so the lane before a guess runs on until both have recorded the same start. From that <i>meeting</i>
 * on, the later lane is as right as the earlier.
 */
final class Lane {
    private final long[] marks;
    private final int firstMark;
    private final int markLimit;

    long state;

    /** Where its restart interval ends, or else the data at hand. */
    private int stop;

    /** How far it is expected to get. */
    private int goal;

    private boolean running;
    private @Nullable Lane guess;

    /** The marks of this lane and of the guess that are compared next, and in the end those at which they met. */
    private int ownMark;

    private int guessMark;
    private boolean met;

    /** It stops once it has reached the limit, and may by then have used a batch's worth of marks beyond that. */
    Lane(long[] marks, int firstMark, int markLimit) {
        this.marks = marks;
        this.firstMark = firstMark;
        this.markLimit = markLimit;
    }

    void start(int position, int newGoal, int newStop) {
        state = LaneTables.start(position, firstMark + 1);
        marks[firstMark] = state;
        goal = newGoal;
        stop = newStop;
        running = true;
        guess = null;
        met = false;
    }

    /** Says that the next lane starts with a guess at this one's goal. */
    void runInto(Lane next) {
        guess = next;
        ownMark = firstMark;
        guessMark = next.firstMark;
    }

    void halt() {
        running = false;
    }

    boolean isRunning() {
        return running;
    }

    /** Whether the others must wait for it. If not, it may still run, as that costs nothing. */
    boolean isAwaited() {
        return running && (guess != null || bitsToGoal() > 0);
    }

    int bitsToGoal() {
        return goal - position(state);
    }

    /** Takes its state after a batch of steps. The lane after it must have been told first. */
    void reach(long newState) {
        int markBefore = mark(state);
        state = newState;
        running = position(state) < stop && mark(state) < markLimit;
        if (guess == null) {
            return;
        } else if (position(marks[markBefore - 1]) < goal) {
            ownMark = markBefore - 1;
        }
        met = bitsToGoal() <= 0 && meets(guess);
        running &= !met && (guess.running || guessMark < mark(guess.state));
    }

    boolean startedAt(int position) {
        return position(marks[firstMark]) == position;
    }

    int firstMark() {
        return firstMark;
    }

    /** Whether the next lane takes over from it, if it is right from this mark on. */
    boolean handsOver(int from) {
        return met && ownMark >= from && position(marks[ownMark]) <= stop;
    }

    /** The next lane's mark from which that one takes over. */
    int handOverMark() {
        return guessMark;
    }

    /** The mark with the end of the last whole block that it answers for, if it is right from this mark on. */
    int lastMark(int from) {
        int last = handsOver(from) ? ownMark : mark(state) - 1;
        while (last > from && position(marks[last]) > stop) {
            last--;
        }
        return last;
    }

    private boolean meets(Lane next) {
        int ownEnd = mark(state);
        int nextEnd = mark(next.state);
        while (ownMark < ownEnd && guessMark < nextEnd) {
            if (LaneTables.haveMet(marks[ownMark], marks[guessMark])) {
                return true;
            }
            int behind = (position(marks[ownMark]) - position(marks[guessMark])) >>> 31;
            ownMark += behind;
            guessMark += 1 - behind;
        }
        return false;
    }
}
