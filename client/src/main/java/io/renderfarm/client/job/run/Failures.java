package io.renderfarm.client.job.run;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.LazyList;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.packed.PackedRows;
import java.util.AbstractList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A run's failures in the order of their coming. There may be millions, so each {@link #get} makes one anew. */
public final class Failures extends AbstractList<Failure> {
    private static final List<Cause> CAUSES = List.of(Cause.values());

    /** Stands for the cause of a failure that the plan foresaw, whose reason its item has. */
    private static final int FORESEEN = CAUSES.size();

    private final IntFunction<Item> items;
    private final PackedRows rows = new PackedRows(2, 2);
    private final Set<Cause> causes = EnumSet.noneOf(Cause.class);

    /** {@code items} makes the item with a number. */
    Failures(IntFunction<Item> items) {
        this.items = items;
    }

    /** The failure of an item that has a problem. */
    static Failure foreseen(Item item) {
        return new Failure(item, Cause.BAD_INPUT, requireNonNull(item.problem()), null);
    }

    void enterForeseen(int number) {
        causes.add(Cause.BAD_INPUT);
        rows.add(new long[] {number, FORESEEN}, "", "");
    }

    void enter(Failure failure) {
        causes.add(failure.cause());
        rows.add(
                new long[] {failure.item().number(), CAUSES.indexOf(failure.cause())},
                failure.reason(),
                failure.worker() == null ? "" : failure.worker());
    }

    @Override
    public Failure get(int index) {
        PackedRows.Row row = rows.get(index);
        Item item = items.apply((int) row.numbers()[0]);
        int cause = (int) row.numbers()[1];
        String worker = row.texts()[1];
        return cause == FORESEEN
                ? foreseen(item)
                : new Failure(item, CAUSES.get(cause), row.texts()[0], worker.isEmpty() ? null : worker);
    }

    @Override
    public int size() {
        return rows.size();
    }

    boolean any(Cause cause) {
        return causes.contains(cause);
    }

    Iterable<Item> items() {
        return () -> stream().map(Failure::item).iterator();
    }

    /** The same by their sources' names. Only the names are held, and only while they are sorted. */
    List<Failure> byName() {
        record Named(String name, int index) {}
        int[] order = IntStream.range(0, size())
                .mapToObj(index -> new Named(get(index).item().found().name(), index))
                .sorted(Comparator.comparing(Named::name))
                .mapToInt(Named::index)
                .toArray();
        return new LazyList<>(order.length, index -> get(order[index]));
    }
}
