package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.yaml.Yaml;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Turns a scene's times in seconds, such as {@code 2.5s}, into frames before it is read, so that all else counts in frames. */
record Seconds(double fps) {
    private static final String TIME = "(-?\\d{1,7}(?:\\.\\d{1,9})?) ?s";
    private static final Pattern ONE = Pattern.compile(TIME);

    /** The first of the two may leave its unit to the second. */
    private static final Pattern SPAN = Pattern.compile("(\\d{1,7}(?:\\.\\d{1,9})?) ?(?:s-|-(?=.))(?:" + TIME + ")?");

    /** Changes the scene in place. Aliases may lead to one node many times, or in a ring. */
    void convert(Yaml scene) {
        Set<Node> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        ArrayDeque<Node> waiting = new ArrayDeque<>(List.of(scene.node()));
        while (!waiting.isEmpty()) {
            Node node = waiting.pop();
            if (node instanceof SequenceNode list && seen.add(node)) {
                waiting.addAll(list.getValue());
            } else if (node instanceof MappingNode mapping && seen.add(node)) {
                mapping.setValue(
                        mapping.getValue().stream().map(this::converted).toList());
                mapping.getValue().forEach(entry -> waiting.add(entry.getValueNode()));
            }
        }
    }

    private NodeTuple converted(NodeTuple entry) {
        if (!(entry.getKeyNode() instanceof ScalarNode key)) {
            return entry;
        }
        Matcher keyframe = ONE.matcher(key.getValue());
        if (keyframe.matches()) {
            return new NodeTuple(with(key, Long.toString(1 + frames(keyframe.group(1)))), entry.getValueNode());
        }
        return entry.getValueNode() instanceof ScalarNode value
                ? new NodeTuple(key, with(value, inFrames(key.getValue(), value.getValue())))
                : entry;
    }

    private String inFrames(String key, String text) {
        Matcher one = ONE.matcher(text);
        if (one.matches()) {
            long frames = frames(one.group(1));
            return switch (key) {
                case "frames", "hold" -> Long.toString(frames == 0 ? 1 : frames);
                case "delay" -> Long.toString(frames);
                case "show" -> Long.toString(1 + frames);
                default -> text;
            };
        }
        Matcher span = SPAN.matcher(text);
        if (!key.equals("show") || !span.matches()) {
            return text;
        }
        // It ends just before its second time, so 0s-2s and 2s-4s share no frame.
        return (1 + frames(span.group(1))) + "-" + (span.group(2) == null ? "" : Long.toString(frames(span.group(2))));
    }

    private long frames(String seconds) {
        return Math.round(Double.parseDouble(seconds) * fps);
    }

    private static ScalarNode with(ScalarNode node, String text) {
        return text.equals(node.getValue())
                ? node
                : new ScalarNode(
                        node.getTag(), true, text, node.getScalarStyle(), node.getStartMark(), node.getEndMark());
    }
}
