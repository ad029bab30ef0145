package io.renderfarm.server.imaging.scene;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.NodeTuple;

/** A YAML mapping, with the keys that {@code <<} merges in. */
final class Fields {
    private static final int MAX_MERGES = 100;

    private final Value owner;
    private final Map<String, Value> values = new LinkedHashMap<>();
    private final Map<String, Value> keys = new HashMap<>();
    private int merges;

    Fields(Value owner) throws RenderException {
        this.owner = owner;
        add(owner);
    }

    private void add(Value mapping) throws RenderException {
        if (!(mapping.node() instanceof MappingNode node)) {
            throw mapping.error(mapping.key() + " must be keys with values, as in {key: value}");
        }
        Set<String> seen = new HashSet<>();
        List<Value> merged = List.of();
        for (NodeTuple entry : node.getValue()) {
            Value key = mapping.child("a key", entry.getKeyNode());
            Value value = mapping.child(key.text(), entry.getValueNode());
            if (!seen.add(value.key())) {
                throw key.error("'" + value.key() + "' is given twice");
            }
            if (value.key().equals("<<")) {
                merged = value.isList() ? value.list(0, MAX_MERGES, "a short list") : List.of(value);
            } else {
                String name = value.key().replace("color", "colour").replace("center", "centre");
                values.putIfAbsent(name, value);
                keys.putIfAbsent(name, key);
            }
        }
        for (Value other : merged) {
            if (++merges > MAX_MERGES) {
                throw other.error("<< merges a mapping into itself, or more than " + MAX_MERGES + " mappings");
            }
            add(other);
        }
    }

    /** Refuses any key that is not among the space-separated names. */
    Fields only(String what, String names) throws RenderException {
        List<String> known = List.of(names.split(" "));
        for (String name : values.keySet()) {
            if (!known.contains(name)) {
                throw requireNonNull(keys.get(name))
                        .error(what + " has no key '" + name + "'; " + Nearest.hint(name, known));
            }
        }
        return this;
    }

    Map<String, Value> all() {
        return values;
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    Value get(String name) throws RenderException {
        Value value = values.get(name);
        if (value == null) {
            throw error("'" + name + "' is missing");
        }
        return value;
    }

    <T> T get(String name, Parameter<T> kind, T fallback) throws RenderException {
        return has(name) ? get(name).as(kind) : fallback;
    }

    Track<Double> number(String name, double min, double max) throws RenderException {
        return Keyframes.number(get(name), min, max);
    }

    Track<Double> number(String name, double min, double max, double fallback) throws RenderException {
        return has(name) ? number(name, min, max) : frame -> fallback;
    }

    RenderException error(String problem) {
        return owner.error(problem);
    }
}
