package io.renderfarm.api.internal.blender;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** The latest lines that Blender has printed. */
final class BlenderLog {
    private static final int MOST_CHARACTERS = 200_000;
    private static final int LAST_WORDS = 3;

    /** Blender's routine reports on a frame, which say nothing of a failure. */
    private static final Pattern ROUTINE =
            Pattern.compile("\\bFra: ?-?\\d+ |^Blender (\\d|quit)|^Read blend|^Saved: |^ Time: ");

    private final ArrayDeque<String> lines = new ArrayDeque<>();
    private int characters;
    private long count;

    synchronized void add(String line) {
        count++;
        lines.addLast(line);
        characters += line.length();
        while (characters > MOST_CHARACTERS) {
            characters -= lines.removeFirst().length();
        }
    }

    /** How many lines there have ever been. */
    synchronized long count() {
        return count;
    }

    synchronized void clear() {
        lines.clear();
        characters = 0;
    }

    synchronized String text() {
        return String.join("\n", lines);
    }

    /** Its last lines that are not routine; else its very last. */
    synchronized String lastWords() {
        List<String> telling =
                lines.stream().filter(line -> !ROUTINE.matcher(line).find()).toList();
        return telling.isEmpty()
                ? Objects.toString(lines.peekLast(), "")
                : String.join(" / ", telling.subList(Math.max(0, telling.size() - LAST_WORDS), telling.size()));
    }
}
