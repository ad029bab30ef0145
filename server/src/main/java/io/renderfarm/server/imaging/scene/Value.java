package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.Cause;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.RenderException;
import java.util.List;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * A node of a scene's YAML with its place. Scalars stay as written, so {@code 007} is a caption and a colour, not 7.
 *
 * @param key what messages call it
 */
record Value(String file, String key, Node node) {
    private static final int MAX_CHARACTERS = 16_000_000;
    private static final int MAX_ALIASES = 100_000;

    static Value read(String file, String text) throws RenderException {
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(MAX_CHARACTERS)
                .setMaxAliasesForCollections(MAX_ALIASES)
                .build();
        Optional<Node> root;
        try {
            root = new Compose(settings).composeString(text);
        } catch (MarkedYamlEngineException e) {
            String problem = e.getProblem().contains("TAB") ? "indent with spaces, not tabs" : e.getProblem();
            throw new RenderException(
                    Cause.BAD_INPUT, place(file, e.getProblemMark()) + "this is not valid YAML: " + problem);
        } catch (YamlEngineException e) {
            throw new RenderException(Cause.BAD_INPUT, file + ": this is not valid YAML: " + e.getMessage());
        } catch (StackOverflowError e) {
            throw new RenderException(Cause.BAD_INPUT, file + ": the YAML is nested too deeply");
        }
        return new Value(
                file,
                "a scene",
                root.orElseThrow(() -> new RenderException(Cause.BAD_INPUT, file + ": the scene is empty")));
    }

    private static String place(String file, Optional<Mark> mark) {
        return file + mark.map(at -> ":" + (at.getLine() + 1)).orElse("") + ": ";
    }

    RenderException error(String problem) {
        return error(Cause.BAD_INPUT, problem);
    }

    RenderException error(Cause cause, String problem) {
        return new RenderException(cause, place(file, node.getStartMark()) + problem);
    }

    Value child(String name, Node child) {
        return new Value(file, name, child);
    }

    boolean isMapping() {
        return node instanceof MappingNode;
    }

    boolean isList() {
        return node instanceof SequenceNode;
    }

    String text() throws RenderException {
        if (!(node instanceof ScalarNode scalar)) {
            throw error(key + " must be a single value; put text that starts with { or [ in quotes");
        }
        if (scalar.isPlain() && scalar.getValue().isEmpty()) {
            throw error(key + " has no value; put a value that starts with # in quotes");
        }
        return scalar.getValue();
    }

    /** The scalar as a value of a parameter, whose own name is not used. */
    <T> T as(Parameter<T> kind) throws RenderException {
        String text = text();
        try {
            return kind.parse(text);
        } catch (IllegalArgumentException e) {
            throw error(key + " must be " + kind.expects() + ", not '" + text + "'");
        }
    }

    List<Value> list(int least, int most, String expects) throws RenderException {
        if (!(node instanceof SequenceNode items)
                || items.getValue().size() < least
                || items.getValue().size() > most) {
            throw error(key + " must be " + expects);
        }
        return items.getValue().stream().map(item -> child(key, item)).toList();
    }
}
