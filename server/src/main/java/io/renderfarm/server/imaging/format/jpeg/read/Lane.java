package io.renderfarm.server.imaging.format.jpeg.read;

import static io.renderfarm.server.imaging.format.jpeg.read.LaneTables.position;
import static io.renderfarm.server.imaging.format.jpeg.read.LaneTables.slot;

import org.jspecify.annotations.Nullable;

/**
 * One of the four places at which a scan is stepped through at once, and the block starts that it has recorded.
 *
 * <p>A lane either starts at a unit that is known, or guesses that one starts at some bit. Huffman codes fall into step
 * by themselves, so the lane before a guess runs on until both have recorded the same start. From that <i>meeting</i>
 * on, the later lane is as right as the earlier.
 */
final class Lane {
    private final long[] slots;
    private final int firstSlot;
    private final int slotLimit;

    long state;

    /** Where its restart interval ends, or else the data at hand. */
    private int stop;

    /** How far it is expected to get. */
    private int goal;

    private boolean running;
    private @Nullable Lane guess;

    /** The slots of this lane and of the guess that are compared next, and in the end those at which they met. */
    private int ownSlot;

    private int guessSlot;
    private boolean met;

    /** It stops once it has reached the limit, and may by then have used a batch's worth of slots beyond that. */
    Lane(long[] slots, int firstSlot, int slotLimit) {
        this.slots = slots;
        this.firstSlot = firstSlot;
        this.slotLimit = slotLimit;
    }

    void start(int position, int newGoal, int newStop) {
        state = LaneTables.start(position, firstSlot + 1);
        slots[firstSlot] = state;
        goal = newGoal;
        stop = newStop;
        running = true;
        guess = null;
        met = false;
    }

    /** Says that the next lane starts with a guess at this one's goal. */
    void runInto(Lane next) {
        guess = next;
        ownSlot = firstSlot;
        guessSlot = next.firstSlot;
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
        int slotBefore = slot(state);
        state = newState;
        running = position(state) < stop && slot(state) < slotLimit;
        if (guess == null) {
            return;
        } else if (position(slots[slotBefore - 1]) < goal) {
            ownSlot = slotBefore - 1;
        }
        met = bitsToGoal() <= 0 && meets(guess);
        running &= !met && (guess.running || guessSlot < slot(guess.state));
    }

    boolean startedAt(int position) {
        return position(slots[firstSlot]) == position;
    }

    int firstSlot() {
        return firstSlot;
    }

    /** Whether the next lane takes over from it, if it is right from this slot on. */
    boolean handsOver(int from) {
        return met && ownSlot >= from && position(slots[ownSlot]) <= stop;
    }

    /** The next lane's slot from which that one takes over. */
    int handOverSlot() {
        return guessSlot;
    }

    /** The slot with the end of the last whole block that it answers for, if it is right from this slot on. */
    int lastSlot(int from) {
        int last = handsOver(from) ? ownSlot : slot(state) - 1;
        while (last > from && position(slots[last]) > stop) {
            last--;
        }
        return last;
    }

    private boolean meets(Lane next) {
        int ownEnd = slot(state);
        int nextEnd = slot(next.state);
        while (ownSlot < ownEnd && guessSlot < nextEnd) {
            if (LaneTables.haveMet(slots[ownSlot], slots[guessSlot])) {
                return true;
            }
            int behind = (position(slots[ownSlot]) - position(slots[guessSlot])) >>> 31;
            ownSlot += behind;
            guessSlot += 1 - behind;
        }
        return false;
    }
}
