package io.renderfarm.dist.release;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a script could rely on in a program's output, as a set of short statements such as {@code submit.errors[].cause =
 * BAD_INPUT}. A later build is compatible if it makes every statement that an earlier one made.
 */
final class Observed {
    /** Fields whose type is promised, but whose value is a measurement, a random name or prose. */
    private static final Set<String> VARYING = Set.of(
            "job", "elapsedMillis", "bytesWritten", "rate", "address", "engine", "worker", "reason", "note", "stopped");

    private static final Pattern SAMPLE = Pattern.compile("(\\w+)(?:\\{(.*)\\})? \\S+");

    final Set<String> statements = new TreeSet<>();
    private final String folder;

    /** Paths are stated relative to {@code folder}. */
    Observed(Path folder) {
        this.folder = folder + "/";
    }

    /** The exit code, and the JSON object on each line of standard output. */
    void result(String label, Processes.Result result) {
        statements.add(label + " exits with " + result.exit());
        result.out().lines().map(Batch::json).forEach(object -> {
            Object event = object.get("event");
            json(event == null ? label : label + "(" + event + ")", object, !"progress".equals(event));
        });
    }

    private void json(String path, Object value, boolean steady) {
        if (value instanceof Map<?, ?> object) {
            object.forEach((key, field) -> json(path + "." + key, field, steady && !VARYING.contains(key)));
        } else if (value instanceof List<?> list) {
            statements.add(path + " is a list");
            list.forEach(element -> json(path + "[]", element, steady));
        } else {
            statements.add(path + " is " + kindOf(value));
            if (steady) {
                statements.add(path + " = " + String.valueOf(value).replace(folder, ""));
            }
        }
    }

    private static String kindOf(Object value) {
        if (value instanceof Number) {
            return "a number";
        }
        return value == null ? "null" : "a " + value.getClass().getSimpleName();
    }

    /** Each metric's type, and each of its series with all its labels, since a further label would split a series. */
    void metrics(String text) {
        text.lines().forEach(line -> {
            Matcher sample = SAMPLE.matcher(line);
            if (line.startsWith("# TYPE ")) {
                statements.add(line);
            } else if (sample.matches()) {
                statements.add(line.substring(0, line.lastIndexOf(' ')));
            }
        });
    }
}
