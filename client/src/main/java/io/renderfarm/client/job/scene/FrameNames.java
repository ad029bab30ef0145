package io.renderfarm.client.job.scene;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Variables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names each frame's file. A value from a data row is only ever a part of one name, never a path. */
final class FrameNames {
    private static final String FRAME = "frame";
    private static final String SCENE = "scene";
    private static final int LONGEST_VALUE = 60;
    private static final Pattern UNSAFE = Pattern.compile("[\\\\/:*?\"<>|\\p{Cc}\\p{Cf}]|^\\.|\\.$");

    private final String template;
    private final Optional<String> extension;
    private final String scene;
    private final int lastFrame;

    FrameNames(@Nullable String typed, Path sceneFile, int lastFrame, boolean hasData) throws IOException {
        this.lastFrame = lastFrame;
        scene = String.valueOf(sceneFile.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
        String usual = lastFrame == 1
                ? (hasData ? "row-{row}" : "{scene}")
                : hasData ? "row-{row}/frame-{frame}" : "frame-{frame}";
        String text = typed == null ? usual : typed.replace('\\', '/').replaceFirst("\\.\\{ext}$", "");
        if (text.startsWith("/")
                || text.matches("[A-Za-z]:/.*")
                || List.of(text.split("/", -1)).contains("..")) {
            throw new IOException("--name '" + typed + "' reaches outside the output folder");
        }
        int dot = text.lastIndexOf('.');
        extension = Format.ofFileName(text).map(format -> text.substring(dot + 1));
        template = extension.isPresent()
                ? text.substring(0, dot)
                : text.isEmpty() || text.endsWith("/") ? text + usual : text;
    }

    /** The format's extension, if the template ends with one. */
    Optional<String> extension() {
        return extension;
    }

    /** What a data row must supply. */
    List<String> variables() {
        return Variables.in(template).stream()
                .filter(name -> !name.equals(FRAME) && !name.equals(SCENE))
                .toList();
    }

    /** The name without an extension. Numbers get leading zeros, so that names sort in order. */
    String of(DataRow row, int frame) throws IOException {
        Map<String, String> values = new HashMap<>(Map.of(FRAME, padded(frame, lastFrame), SCENE, scene));
        for (String name : variables()) {
            String value = row.values().getOrDefault(name, "");
            if (value.isEmpty()) {
                throw new IOException(row.place() + ": {" + name + "} is empty, and --name needs it");
            }
            boolean counted = name.equals(DataRow.NUMBER) && value.equals(Integer.toString(row.number()));
            values.put(name, counted ? padded(row.number(), 0) : safe(value));
        }
        return Variables.fill(template, values);
    }

    private static String safe(String value) {
        int end = value.offsetByCodePoints(0, Math.min(LONGEST_VALUE, value.codePointCount(0, value.length())));
        return UNSAFE.matcher(value.substring(0, end).strip()).replaceAll("-");
    }

    private static String padded(int number, int last) {
        String digits = Integer.toString(number);
        return "0".repeat(Math.max(0, Math.max(4, Integer.toString(last).length()) - digits.length())) + digits;
    }
}
