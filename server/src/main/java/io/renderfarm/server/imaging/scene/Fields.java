package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Parameters;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A YAML mapping, with the keys that {@code <<} merges in. */
final class Fields {
    private static final int MAX_MERGES = 100;

    private final Yaml owner;
    private final Lengths lengths;
    private final Map<String, Yaml> values = new LinkedHashMap<>();
    private final Map<String, Yaml.Entry> entries = new LinkedHashMap<>();
    private int merges;

    Fields(Yaml owner) throws RenderException {
        this(owner, Lengths.USUAL);
    }

    Fields(Yaml owner, Lengths lengths) throws RenderException {
        this.owner = owner;
        this.lengths = lengths;
        add(owner);
    }

    private void add(Yaml mapping) throws RenderException {

        List<Yaml> merged = List.of();
        for (Yaml.Entry entry : mapping.entries().values()) {
            Yaml value = entry.value();
            if (value.key().equals("<<")) {
                merged = value.isList() ? value.list(0, MAX_MERGES, "a short list") : List.of(value);
            } else {
                String name = value.key().replace("color", "colour").replace("center", "centre");
                values.putIfAbsent(name, value);
                entries.putIfAbsent(name, entry);
            }
        }
        for (Yaml other : merged) {
            if (++merges > MAX_MERGES) {
                throw other.error("<< merges a mapping into itself, or more than " + MAX_MERGES + " mappings");
            }
            add(other);
        }
    }

    /** Refuses any key that is not among the space-separated names. */
    Fields only(String what, String names) throws RenderException {
        Yaml.allowOnly(entries, what, List.of(names.split(" ")));
        return this;
    }

    Map<String, Yaml> all() {
        return values;
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    Yaml get(String name) throws RenderException {
        Yaml value = values.get(name);
        if (value == null) {
            throw error("'" + name + "' is missing");
        }
        return value;
    }

    <T> T get(String name, Parameter<T> kind, T fallback) throws RenderException {
        return has(name) ? get(name).as(kind) : fallback;
    }

    /** One of an enum's constants. */
    <E extends Enum<E>> E choice(String name, E fallback) throws RenderException {
        return get(name, Parameters.choice(name, fallback.getDeclaringClass()), fallback);
    }

    boolean flag(String name, boolean fallback) throws RenderException {
        return get(name, Parameters.flag(name), fallback);
    }

    Track<Double> number(String name, double min, double max) throws RenderException {
        return Keyframes.number(get(name), min, max);
    }

    Track<Double> number(String name, double min, double max, double fallback) throws RenderException {
        return has(name) ? number(name, min, max) : frame -> fallback;
    }

    /** A length in any unit, or its keyframes, in pixels. */
    Track<Double> length(Yaml value, double min, double max) throws RenderException {
        return Keyframes.number(value, lengths.within(min, max), min, max);
    }

    Track<Double> length(String name, double min, double max) throws RenderException {
        return length(get(name), min, max);
    }

    Track<Double> length(String name, double min, double max, double fallback) throws RenderException {
        return has(name) ? length(name, min, max) : frame -> fallback;
    }

    /** The file and the line. */
    String place() {
        return owner.place();
    }

    RenderException error(String problem) {
        return owner.error(problem);
    }
}
