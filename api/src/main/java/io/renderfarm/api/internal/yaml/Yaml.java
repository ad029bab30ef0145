package io.renderfarm.api.internal.yaml;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.CoreSchema;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;
import org.snakeyaml.engine.v2.schema.Schema;

/**
 * A value in a YAML file that knows its line. Scalars stay the text that was written: {@code 007} is not 7.
 *
 * @param key what messages call it
 */
public record Yaml(String file, String key, Node node) {
    /** An entry of a mapping. Its value is called by its key. */
    public record Entry(Yaml key, Yaml value) {}

    /** Reads a scene, where {@code null} is a word like any other. */
    public static Yaml scene(String file, String text) throws RenderException {
        return read(file, "scene", text, new FailsafeSchema(), 16_000_000);
    }

    /** Reads a job file, which may be JSON. */
    public static Yaml job(String file, String text) throws RenderException {
        // People put tabs and comment lines in JSON, and the YAML parser refuses both. No JSON string can hold either.
        String json = text.replace('\t', ' ').replaceAll("(?m)^ *//.*", "");
        return read(
                file, "job", json.stripLeading().startsWith("{") ? json : text, new CoreSchema(), Integer.MAX_VALUE);
    }

    private static Yaml read(String file, String kind, String text, Schema schema, int mostCharacters)
            throws RenderException {
        if (text.length() > mostCharacters) {
            throw errorAt(
                    file,
                    String.format(
                            Locale.ROOT,
                            "the %s has more than %,d characters, which is the most",
                            kind,
                            mostCharacters));
        }
        // With its usual small buffer, the parser takes time by the square of a line's length.
        LoadSettings settings = LoadSettings.builder()
                .setBufferSize(Math.min(text.length() + 16, 1 << 20))
                .setSchema(schema)
                .setCodePointLimit(mostCharacters)
                .setMaxAliasesForCollections(100_000)
                .build();
        try {
            Optional<Node> root = new Compose(settings).composeString(text);
            return new Yaml(file, "a " + kind, root.orElseThrow(() -> errorAt(file, "the " + kind + " is empty")));
        } catch (MarkedYamlEngineException e) {
            throw errorAt(place(file, e.getProblemMark()), "this is not valid YAML: " + problem(e, text));
        } catch (YamlEngineException e) {
            throw errorAt(file, "this is not valid YAML: " + e.getMessage());
        } catch (StackOverflowError e) {
            throw errorAt(file, "the YAML is nested too deeply");
        }
    }

    private static String problem(MarkedYamlEngineException e, String text) {
        String line = e.getProblemMark()
                .flatMap(at -> text.lines().skip(at.getLine()).findFirst())
                .orElse("");
        if (e.getProblem().contains("TAB") || line.matches(" *\t.*")) {
            return "indent with spaces, not tabs";
        } else if (text.contains(":\u00a0")) {
            return e.getProblem() + "; the file has a no-break space after a colon, where a plain one must be";
        }
        return e.getProblem()
                + (line.matches(".*(?:[:-] +|\\[)[*{].*") ? "; put quotes around a value that starts with * or {" : "");
    }

    private static String place(String file, Optional<Mark> mark) {
        return file + mark.map(at -> ":" + (at.getLine() + 1)).orElse("");
    }

    private static RenderException errorAt(String place, String problem) {
        return new RenderException(Cause.BAD_INPUT, place + ": " + problem);
    }

    /** As in {@code job.yaml:12}. */
    public String place() {
        return place(file, node.getStartMark());
    }

    public RenderException error(String problem) {
        return errorAt(place(), problem);
    }

    public RenderException error(Cause cause, String problem) {
        return new RenderException(cause, place() + ": " + problem);
    }

    /** The same value, which messages call something else. */
    public Yaml called(String name) {
        return new Yaml(file, name, node);
    }

    public boolean isMapping() {
        return node instanceof MappingNode;
    }

    public boolean isList() {
        return node instanceof SequenceNode;
    }

    /** Whether nothing was written or, in a job file, {@code null}. */
    public boolean isNothing() {
        return node.getTag().equals(Tag.NULL);
    }

    public String text() throws RenderException {
        if (!(node instanceof ScalarNode scalar)) {
            throw error(key + " must be a single value; put text that starts with { or [ in quotes");
        } else if (isNothing()) {
            throw error(key + " has no value; put a value that starts with # in quotes");
        }
        return scalar.getValue();
    }

    /** The scalar as a value of a parameter, whose own name is not used. */
    public <T> T as(Parameter<T> kind) throws RenderException {
        String text = text();
        try {
            return kind.parse(text);
        } catch (IllegalArgumentException e) {
            throw error(key + " must be " + kind.expects() + ", not '" + text + "'");
        }
    }

    /** The elements of a list; a single value is a list of one. */
    public List<Yaml> elements() {
        if (node instanceof SequenceNode list) {
            return list.getValue().stream()
                    .map(element -> new Yaml(file, key, element))
                    .toList();
        }
        return isNothing() ? List.of() : List.of(this);
    }

    /** The elements of what must be a list. */
    public List<Yaml> list(int least, int most, String expects) throws RenderException {
        List<Yaml> elements = elements();
        if (!isList() || elements.size() < least || elements.size() > most) {
            throw error(key + " must be " + expects);
        }
        return elements;
    }

    /** The entries of what must be a mapping, in order, each key at most once. */
    public Map<String, Entry> entries() throws RenderException {
        if (!(node instanceof MappingNode mapping)) {
            throw error(key + " must be keys with values, as in {key: value}");
        }
        Map<String, Entry> entries = new LinkedHashMap<>();
        for (NodeTuple tuple : mapping.getValue()) {
            Yaml name = new Yaml(file, "a key", tuple.getKeyNode());
            if (entries.put(name.text(), new Entry(name, new Yaml(file, name.text(), tuple.getValueNode()))) != null) {
                throw name.error("'" + name.text() + "' is given twice");
            }
        }
        return entries;
    }

    /** Refuses the first key that is not known, and suggests one that is. */
    public static void allowOnly(Map<String, Entry> entries, String what, List<String> known) throws RenderException {
        for (Map.Entry<String, Entry> entry : entries.entrySet()) {
            String name = entry.getKey();
            if (!known.contains(name)) {
                throw entry.getValue().key().error(what + " has no key '" + name + "'; " + Nearest.hint(name, known));
            }
        }
    }
}
