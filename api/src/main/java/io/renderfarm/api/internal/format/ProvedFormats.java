package io.renderfarm.api.internal.format;

import io.renderfarm.api.Format;
import java.io.Serializable;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The formats that pass a trial, which for HEIC and AVIF means loading a codec. Asking for one tries only that one;
 * listing or sending them tries all.
 */
public final class ProvedFormats extends AbstractSet<Format> implements Serializable {
    private static final long serialVersionUID = 1;

    private final transient Set<Format> claimed;
    private final transient Predicate<Format> trial;

    public ProvedFormats(Set<Format> claimed, Predicate<Format> trial) {
        this.claimed = claimed;
        this.trial = trial;
    }

    @Override
    public boolean contains(Object format) {
        return claimed.contains(format) && trial.test((Format) format);
    }

    @Override
    public Iterator<Format> iterator() {
        return proved().iterator();
    }

    @Override
    public int size() {
        return proved().size();
    }

    private List<Format> proved() {
        return claimed.stream().filter(trial).toList();
    }

    private Object writeReplace() {
        return Set.copyOf(proved());
    }
}
