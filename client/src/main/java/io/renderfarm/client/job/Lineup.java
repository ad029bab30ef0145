package io.renderfarm.client.job;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a whole job's items, lower groups first, and their outputs one after another, so that what a plan knows of
 * either is a place in an array or a bit. An output's number is called its slot.
 */
final class Lineup {
    private final Items found;

    /** The index among those found of each number; null if they were found in order. */
    private final int @Nullable [] order;

    /** Each entered item's first slot, and after the last of them the number of slots. */
    private final int[] firstSlots;

    /** The outputs of the few items that have kept only some of theirs. */
    private final Map<Integer, List<OutputSpec>> narrowed = new HashMap<>();

    private int entered;

    Lineup(Items found) {
        this.found = found;
        this.order = orderOf(found);
        this.firstSlots = new int[found.size() + 1];
    }

    private static int @Nullable [] orderOf(Items found) {
        int size = found.size();
        int sorted = 1;
        while (sorted < size && found.group(sorted - 1) <= found.group(sorted)) {
            sorted++;
        }
        return sorted >= size
                ? null
                : IntStream.range(0, size)
                        .mapToLong(index -> (long) found.group(index) << Integer.SIZE | index)
                        .sorted()
                        .mapToInt(key -> (int) key)
                        .toArray();
    }

    int size() {
        return found.size();
    }

    /** Makes the item that has this number. */
    Item item(int number) {
        Item item = found.get(indexOf(number));
        item.number = number;
        if (!narrowed.isEmpty()) {
            item.outputs = narrowed.getOrDefault(number, item.outputs);
        }
        return item;
    }

    int group(int number) {
        return found.group(indexOf(number));
    }

    private int indexOf(int number) {
        return order == null ? number : order[number];
    }

    /** Gives slots to the outputs that the next item keeps, which may be none. */
    void enter(Item item, List<OutputSpec> kept) {
        if (!kept.isEmpty() && kept.size() < item.outputs.size()) {
            item.outputs = List.copyOf(kept);
            narrowed.put(entered, item.outputs);
        }
        firstSlots[entered + 1] = firstSlots[entered] + kept.size();
        entered++;
    }

    /** How many slots have been given out. */
    int slots() {
        return firstSlots[entered];
    }

    /** The slot of an output of an item that has been entered, or is the next to be. */
    int slot(int number, int output) {
        return firstSlots[number] + output;
    }

    /** How many outputs an item has kept. */
    int outputs(int number) {
        return firstSlots[number + 1] - firstSlots[number];
    }

    /** The number of the item that has this slot. */
    int numberOf(int slot) {
        int low = 0;
        for (int high = entered; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (firstSlots[middle] <= slot) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
