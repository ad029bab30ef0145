package io.renderfarm.client.job;

import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.internal.text.Reasons;
import java.util.HashMap;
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

/** A value in a YAML or JSON file that knows its line. Scalars stay the text that was written: {@code 007} is not 7. */
final class Yaml {
    private final String label;
    private final Node node;

    /** An entry of a mapping. */
    record Field(Yaml key, Yaml value) {}

    private Yaml(String label, Node node) {
        this.label = label;
        this.node = node;
    }

    static Yaml parse(String label, String text) throws BadJobException {
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new CoreSchema())
                .setCodePointLimit(Integer.MAX_VALUE)
                .setMaxAliasesForCollections(10_000)
                .build();
        // People put tabs and comment lines in JSON, and the YAML parser refuses both. Neither can be part of a JSON
        // string.
        String json = text.replace('\t', ' ').replaceAll("(?m)^ *//.*", "");
        String source = json.stripLeading().startsWith("{") ? json : text;
        try {
            return new Yaml(
                    label,
                    new Compose(settings)
                            .composeString(source)
                            .orElseThrow(() -> BadJobException.at(label, "is empty")));
        } catch (MarkedYamlEngineException e) {
            throw BadJobException.at(
                    place(label, e.getProblemMark()), e.getProblem() + hint(source, e.getProblemMark()));
        } catch (YamlEngineException e) {
            throw BadJobException.at(label, Reasons.of(e));
        } catch (StackOverflowError e) {
            throw BadJobException.at(label, "is nested too deeply");
        }
    }

    private static String hint(String text, Optional<Mark> mark) {
        String line =
                mark.flatMap(at -> text.lines().skip(at.getLine()).findFirst()).orElse("");
        if (line.matches(" *\t.*")) {
            return "; indent with spaces, not tabs";
        }
        if (text.contains(":\u00a0")) {
            return "; the file has a no-break space after a colon, where a plain one must be";
        }
        return line.matches(".*(?:[:-] +|\\[)[*{].*") ? "; put quotes around a value that starts with * or {" : "";
    }

    private static String place(String label, Optional<Mark> mark) {
        return label + mark.map(at -> ":" + (at.getLine() + 1)).orElse("");
    }

    /** As in {@code job.yaml:12}. */
    String place() {
        return place(label, node.getStartMark());
    }

    BadJobException fault(String message) {
        return BadJobException.at(place(), message);
    }

    boolean isMapping() {
        return node instanceof MappingNode;
    }

    boolean isScalar() {
        return node instanceof ScalarNode && !isNothing();
    }

    /** Whether nothing was written, or {@code null}. */
    boolean isNothing() {
        return node.getTag().equals(Tag.NULL);
    }

    String text(String what) throws BadJobException {
        if (node instanceof ScalarNode scalar && !isNothing()) {
            return scalar.getValue();
        }
        throw fault(what
                + (isNothing()
                        ? " has no value; put quotes around one that starts with #"
                        : " must be a single value; put quotes around one that starts with { or ["));
    }

    int integer(String what) throws BadJobException {
        try {
            return Integer.parseInt(text(what).strip().replaceFirst("\\.0$", ""));
        } catch (NumberFormatException e) {
            throw fault(what + " must be a whole number, not '" + text(what) + "'");
        }
    }

    boolean flag(String what) throws BadJobException {
        return switch (text(what).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw fault(what + " must be true or false, not '" + text(what) + "'");
        };
    }

    /** The elements of a list; a single value is a list of one. */
    List<Yaml> elements() {
        if (node instanceof SequenceNode list) {
            return list.getValue().stream()
                    .map(element -> new Yaml(label, element))
                    .toList();
        }
        return isNothing() ? List.of() : List.of(this);
    }

    /** A mapping's entries in order, each key at most once. */
    Map<String, Field> fields(String what) throws BadJobException {
        Map<String, Field> fields = new LinkedHashMap<>();
        if (node instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                Yaml key = new Yaml(label, entry.getKeyNode());
                if (fields.put(key.text("a key"), new Field(key, new Yaml(label, entry.getValueNode()))) != null) {
                    throw key.fault("'" + key.text("a key") + "' is given twice");
                }
            }
        } else if (!isNothing()) {
            throw fault(what + " must be written as 'key: value' pairs");
        }
        return fields;
    }

    /** A mapping's values, where only some keys are allowed. */
    Map<String, Yaml> values(String what, String... allowed) throws BadJobException {
        Map<String, Yaml> values = new HashMap<>();
        for (Map.Entry<String, Field> field : fields(what).entrySet()) {
            if (!List.of(allowed).contains(field.getKey())) {
                throw field.getValue()
                        .key()
                        .fault(what + " has no key '" + field.getKey() + "'; "
                                + Nearest.hint(field.getKey(), List.of(allowed)));
            }
            values.put(field.getKey(), field.getValue().value());
        }
        return values;
    }
}
