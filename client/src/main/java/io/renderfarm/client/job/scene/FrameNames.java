package io.renderfarm.client.job.scene;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Variables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Names each frame's file. A value from a data row is only ever a part of one name, never a path. */
public final class FrameNames {
    private static final String FRAME = "frame";
    private static final String SCENE = "scene";

    /** Holds the place of a frame's number. No file's name and no value in one has it. */
    private static final String MARK = "\0";

    private static final int FEWEST_DIGITS = 4;

    private final String template;

    /** Whether the template names at most a folder, so that the usual name follows it. */
    private final boolean usual;

    private final Optional<String> extension;
    private final String scene;
    private final int lastFrame;
    private final int digits;
    private final boolean hasData;

    public FrameNames(@Nullable String typed, Path sceneFile, int lastFrame, boolean hasData) throws IOException {
        this.lastFrame = lastFrame;
        this.digits = Math.max(FEWEST_DIGITS, Integer.toString(lastFrame).length());
        this.hasData = hasData;
        scene = String.valueOf(sceneFile.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
        String text = typed == null ? "" : typed.replace('\\', '/').replaceFirst("\\.\\{ext}$", "");
        if (text.startsWith("/")
                || text.matches("[A-Za-z]:/.*")
                || List.of(text.split("/", -1)).contains("..")) {
            throw new IOException("--name '" + typed + "' reaches outside the output folder");
        }
        if (text.toLowerCase(Locale.ROOT).endsWith(".pdf")) {
            throw new IOException("--name names the frames, which are pictures; for PDFs, use --pdf '" + typed + "'");
        }
        int dot = text.lastIndexOf('.');
        extension = Format.ofFileName(text).map(format -> text.substring(dot + 1));
        template = extension.isPresent() ? text.substring(0, dot) : text;
        usual = text.isEmpty() || text.endsWith("/");
    }

    /** The format's extension, if the template ends with one. */
    public Optional<String> extension() {
        return extension;
    }

    /** What a data row must supply. */
    public List<String> variables() {
        return Variables.in(template).stream()
                .filter(name -> !name.equals(FRAME) && !name.equals(SCENE))
                .toList();
    }

    /** The name of each of a row's frames, without an extension. Numbers get leading zeros, so that names sort in order. */
    IntFunction<String> of(DataRow row) throws RowException {
        Map<String, String> values = new HashMap<>(Map.of(FRAME, MARK, SCENE, scene));
        for (String name : variables()) {
            values.put(name, row.inName(name, "--name"));
        }
        return numbering(Variables.fill(template, values) + (usual ? usualName(row) : ""));
    }

    /** The same for a job with no data, whose template has no {@link #variables}. */
    public IntFunction<String> withoutData() {
        return numbering(
                Variables.fill(template, Map.of(FRAME, MARK, SCENE, scene)) + (usual ? usualName(DataRow.NONE) : ""));
    }

    /** They have the row's number, whatever the data's columns are called. */
    IntFunction<String> usual(DataRow row) {
        return numbering(usualName(row));
    }

    private String usualName(DataRow row) {
        String ofRow = "row-" + padded(row.number());
        if (lastFrame == 1) {
            return hasData ? ofRow : scene;
        }
        return (hasData ? ofRow + "/" : "") + "frame-" + MARK;
    }

    private IntFunction<String> numbering(String marked) {
        String[] pieces = marked.split(MARK, -1);
        return frame -> String.join(padded(frame, digits), pieces);
    }

    static String padded(int number) {
        return padded(number, FEWEST_DIGITS);
    }

    private static String padded(int number, int digits) {
        String text = Integer.toString(number);
        return text.length() >= digits ? text : "0".repeat(digits - text.length()) + text;
    }
}
