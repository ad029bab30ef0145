package io.renderfarm.api.internal;

import java.util.AbstractList;
import java.util.Objects;
import java.util.function.IntFunction;

/** A list that may be too long to hold, and makes each element anew when it is asked for. */
public final class LazyList<T> extends AbstractList<T> {
    private final int size;
    private final IntFunction<T> element;

    public LazyList(int size, IntFunction<T> element) {
        this.size = size;
        this.element = element;
    }

    @Override
    public T get(int index) {
        return element.apply(Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
        return size;
    }
}
