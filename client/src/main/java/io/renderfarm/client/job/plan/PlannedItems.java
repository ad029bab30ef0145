package io.renderfarm.client.job.plan;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Some of a plan's items, lower groups first. Each {@link #get} makes an item anew; the other methods make none. */
public final class PlannedItems extends AbstractList<Item> {
    private final Plan plan;
    private final int[] numbers;

    PlannedItems(Plan plan, int[] numbers) {
        this.plan = plan;
        this.numbers = numbers;
    }

    @Override
    public Item get(int index) {
        return plan.item(numbers[index]);
    }

    @Override
    public int size() {
        return numbers.length;
    }

    /** As {@link Item#number}. */
    public int number(int index) {
        return numbers[index];
    }

    public int group(int index) {
        return plan.numbering().group(numbers[index]);
    }

    /** The group of each. */
    public IntStream groups() {
        return Arrays.stream(numbers).map(plan.numbering()::group);
    }

    /** How many outputs they have together. */
    long outputs() {
        return Arrays.stream(numbers).mapToLong(plan.numbering()::outputs).sum();
    }

    /** Whether it has a {@link Item#problem}. */
    public boolean isFailing(int index) {
        return plan.isFailing(numbers[index]);
    }

    /** Those from this index on. */
    public PlannedItems from(int index) {
        return new PlannedItems(plan, Arrays.copyOfRange(numbers, index, numbers.length));
    }

    /** Those whose numbers pass a test. */
    PlannedItems where(IntPredicate test) {
        int[] chosen = new int[(int) Arrays.stream(numbers).filter(test).count()];
        if (chosen.length == numbers.length) {
            return this;
        }
        int count = 0;
        for (int i = 0; count < chosen.length; i++) {
            if (test.test(numbers[i])) {
                chosen[count++] = numbers[i];
            }
        }
        return new PlannedItems(plan, chosen);
    }
}
