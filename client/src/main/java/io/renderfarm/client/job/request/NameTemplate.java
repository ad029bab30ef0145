package io.renderfarm.client.job.request;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.wire.Output;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The path of an output under OUT, with variables such as <code>{name}</code>. */
public final class NameTemplate {
    public static final String MIRROR = "{dir}/{name}.{ext}";
    private static final String MARK = "\0";
    private static final List<String> VARIABLES = List.of(
            "dir",
            "name",
            "file",
            "path",
            "ext",
            "size",
            "rendition",
            "group",
            "input",
            "hash",
            "width",
            "height",
            "page");

    /** The source that an output is named after. */
    public interface Subject {
        /** Its path under the INPUT. */
        String name();

        int group();

        /** From 1, or 0 unless pages were asked for. */
        int page();

        /** The name of the folder that its name is relative to, or its URL's host. */
        String input();

        /** A fingerprint of where it is. */
        long location();
    }

    private final String text;
    /** Plain text and variables' names by turns, so that a huge job does not read the template again for each name. */
    private final String[] pieces;

    private final @Nullable String extension;

    private final boolean dimensions;

    private NameTemplate(String text, @Nullable String extension) {
        this.text = text;
        Map<String, String> marked = new HashMap<>();
        VARIABLES.forEach(variable -> marked.put(variable, MARK + variable + MARK));
        this.pieces = Variables.fill(text, marked).split(MARK, -1);
        this.extension = extension;
        this.dimensions = uses("width") || uses("height");
    }

    /**
     * Reads a template, and sees to it that it ends with the output's extension.
     *
     * @throws IllegalArgumentException if a variable is unknown or the path leaves OUT
     */
    public static NameTemplate parse(String typed) {
        String text = typed.replace('\\', '/');
        for (String variable : Variables.in(text)) {
            if (!VARIABLES.contains(variable)) {
                throw new IllegalArgumentException("the name '" + typed + "' has no variable {" + variable + "}; "
                        + Nearest.hint(variable, VARIABLES));
            }
        }
        if (text.contains(MARK)) {
            throw new IllegalArgumentException("the name '" + typed + "' has a character that no file's name can have");
        }
        if (text.startsWith("/")
                || text.matches("[A-Za-z]:/.*")
                || List.of(text.split("/", -1)).contains("..")) {
            throw new IllegalArgumentException("the name '" + typed + "' reaches outside the output folder");
        }
        if (Format.ofFileName(text).isPresent()) {
            int dot = text.lastIndexOf('.');
            return new NameTemplate(text.substring(0, dot) + ".{ext}", text.substring(dot + 1));
        }
        if (text.isEmpty() || text.endsWith("/")) {
            return new NameTemplate(text + MIRROR, null);
        }
        String ended = text.replaceFirst("\\{path}$", MIRROR).replaceFirst("\\{file}$", "{name}.{ext}");
        return new NameTemplate(ended.endsWith("{ext}") ? ended : ended + ".{ext}", null);
    }

    /** The extension that was written out, which then chooses the format. */
    Optional<String> extension() {
        return Optional.ofNullable(extension);
    }

    public boolean uses(String variable) {
        return Variables.in(text).contains(variable);
    }

    /** Whether a name is known only once its output has been made. */
    public boolean usesDimensions() {
        return dimensions;
    }

    /** The same under a folder. */
    NameTemplate under(String folder) {
        return new NameTemplate(folder + "/" + text, extension);
    }

    /** The path, with no empty or {@code .} parts. The caller checks where it leads. */
    public String fill(Subject source, OutputSpec spec, String outputExtension) {
        return fill(source, spec, outputExtension, null);
    }

    /** Until the output is {@code made}, its width and height stay as they are written. */
    public String fill(Subject source, OutputSpec spec, String outputExtension, @Nullable Output made) {
        StringBuilder filled = new StringBuilder(128).append(pieces[0]);
        for (int i = 1; i < pieces.length; i += 2) {
            if (pieces[i].equals("width")) {
                filled.append(made == null ? "{width}" : Integer.toString(made.width()));
            } else if (pieces[i].equals("height")) {
                filled.append(made == null ? "{height}" : Integer.toString(made.height()));
            } else if (!pieces[i].equals("ext")) {
                filled.append(value(pieces[i], source, spec));
            } else if (outputExtension.isEmpty() && pieces[i - 1].endsWith(".")) {
                filled.setLength(filled.length() - 1);
            } else {
                filled.append(outputExtension);
            }
            filled.append(pieces[i + 1]);
        }
        if (source.page() > 0 && !uses("page")) {
            int end = filled.length() - outputExtension.length();
            filled.insert(end > 0 && filled.charAt(end - 1) == '.' ? end - 1 : end, "-" + source.page());
        }
        return tidy(filled.toString());
    }

    private static String tidy(String path) {
        if (!path.startsWith("/") && !path.contains("//") && !path.contains("./")) {
            return path;
        }
        StringJoiner tidy = new StringJoiner("/");
        for (String part : path.split("/", -1)) {
            if (!part.isEmpty() && !part.equals(".")) {
                tidy.add(part);
            }
        }
        return tidy.toString();
    }

    private static String value(String variable, Subject source, OutputSpec spec) {
        String path = source.name();
        int file = path.lastIndexOf('/') + 1;
        return switch (variable) {
            case "dir" -> path.substring(0, Math.max(0, file - 1));
            case "name" -> path.substring(file, extensionDot(path));
            case "file" -> path.substring(file);
            case "path" -> path;
            case "size" -> spec.size();
            case "rendition" -> spec.label();
            case "group" -> Integer.toString(source.group());
            case "page" -> Integer.toString(Math.max(1, source.page()));
            case "input" -> source.input();
            case "hash" -> HexFormat.of().toHexDigits(source.location()).substring(0, 12);
            default -> throw new IllegalStateException(variable);
        };
    }

    /** The extension of a path's file, without its dot; empty if it has none. */
    public static String extensionOf(String path) {
        return path.substring(Math.min(path.length(), extensionDot(path) + 1));
    }

    public static int extensionDot(String path) {
        int dot = path.lastIndexOf('.');
        return dot > path.lastIndexOf('/') + 1 ? dot : path.length();
    }

    @Override
    public String toString() {
        return text;
    }
}
