package io.renderfarm.server.imaging.scene;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Colours;
import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Average;
import io.renderfarm.server.imaging.filter.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Values at given frames, and the ways between them. */
record Keyframes<T>(NavigableMap<Integer, Key<T>> keys, Loop loop, Mixer<T> mixer) implements Track<T> {
    static final int MAX_FRAME = 10_000_000;

    private static final Set<String> SETTINGS = Set.of("ease", "loop");
    private static final Parameter<Easing> EASE = Parameters.choice("ease", Easing.class);
    private static final Parameter<Integer> COLOUR = Parameter.colour("colour");

    /** A value, and the pace at which it is reached from the one before. */
    record Key<T>(Track<T> value, Easing ease) {}

    /** What happens outside the first and the last key. */
    enum Loop {
        NO,
        REPEAT,
        MIRROR
    }

    interface Mixer<T> {
        T mix(T from, T to, double share);
    }

    private interface Reader<T> {
        Track<T> read(Yaml value) throws RenderException;
    }

    /** A number or its keyframes. An easing that overshoots is held within the bounds. */
    static Track<Double> number(Yaml value, double min, double max) throws RenderException {
        return number(value, Parameter.number("number", min, max), min, max);
    }

    /** The same, for numbers that are written in some other way. */
    static Track<Double> number(Yaml value, Parameter<Double> kind, double min, double max) throws RenderException {
        return read(
                value,
                one -> constant(one.as(kind)),
                (from, to, share) -> Math.max(min, Math.min(max, from + (to - from) * share)));
    }

    /** An ARGB colour, which may come from a variable, or its keyframes. */
    static Track<Integer> colour(Yaml value, SceneReferences needs) throws RenderException {
        Reader<Integer> reader = one -> {
            if (Variables.in(one.text()).isEmpty()) {
                return constant(one.as(COLOUR));
            }
            String template = needs.text(one);
            return frame -> frame.use(template, Colours::parse);
        };
        return read(value, reader, (from, to, share) -> {
            double within = Math.max(0, Math.min(1, share));
            Average mean = new Average();
            mean.add(from, 1 - within);
            mean.add(to, within);
            return mean.take();
        });
    }

    /** The values in a number or its keyframes, once those have been read without fault. */
    static List<Yaml> values(Yaml value) throws RenderException {
        List<Yaml> values = new ArrayList<>();
        for (Yaml entry : value.isMapping() ? new Fields(value).all().values() : List.of(value)) {
            if (!SETTINGS.contains(entry.key())) {
                values.add(entry.isList() ? entry.list(2, 2, "[value, ease]").get(0) : entry);
            }
        }
        return values;
    }

    private static <T> Track<T> constant(T value) {
        return frame -> value;
    }

    private static <T> Track<T> read(Yaml value, Reader<T> reader, Mixer<T> mixer) throws RenderException {
        if (!value.isMapping()) {
            return reader.read(value);
        }
        Fields fields = new Fields(value);
        Easing ease = fields.get("ease", EASE, Easing.LINEAR);
        NavigableMap<Integer, Key<T>> keys = new TreeMap<>();
        for (Yaml entry : fields.all().values()) {
            if (entry.key().matches("-?\\d{1,7}")) {
                Yaml given = entry.called(value.key());
                List<Yaml> parts =
                        given.isList() ? given.list(2, 2, "a value or [value, ease] at each frame") : List.of(given);
                Easing own = parts.size() == 2 ? parts.get(1).called("ease").as(EASE) : ease;
                keys.put(Integer.valueOf(entry.key()), new Key<>(reader.read(parts.get(0)), own));
            } else if (!SETTINGS.contains(entry.key())) {
                throw entry.error("the keyframes of " + value.key()
                        + " take frame numbers, ease and loop, as in {1: 0, 24: 100}, not '" + entry.key()
                        + "'; put a variable in quotes");
            }
        }
        if (keys.isEmpty()) {
            throw value.error(value.key() + " has no keyframe; write them as {1: 0, 24: 100}");
        }
        return new Keyframes<>(keys, fields.choice("loop", Loop.NO), mixer);
    }

    @Override
    public T at(Frame frame) {
        int first = keys.firstKey();
        int span = keys.lastKey() - first;
        int since = frame.time() - first;
        int time = first
                + switch (span == 0 ? Loop.NO : loop) {
                    case NO -> Math.max(0, Math.min(span, since));
                    case REPEAT -> Math.floorMod(since, span);
                    case MIRROR -> span - Math.abs(span - Math.floorMod(since, 2 * span));
                };
        Map.Entry<Integer, Key<T>> from = requireNonNull(keys.floorEntry(time));
        T start = from.getValue().value().at(frame);
        if (from.getKey() == time) {
            return start;
        }
        Map.Entry<Integer, Key<T>> to = requireNonNull(keys.higherEntry(time));
        double share = to.getValue().ease().apply((double) (time - from.getKey()) / (to.getKey() - from.getKey()));
        return mixer.mix(start, to.getValue().value().at(frame), share);
    }
}
