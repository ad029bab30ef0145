package io.renderfarm.client.job;

import io.renderfarm.api.Format;
import io.renderfarm.api.text.Nearest;
import io.renderfarm.api.text.Variables;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The path of an output under OUT, with variables such as <code>{name}</code>. */
final class NameTemplate {
    static final String MIRROR = "{dir}/{name}.{ext}";
    private static final List<String> VARIABLES =
            List.of("dir", "name", "file", "path", "ext", "size", "rendition", "group", "input", "hash");

    private final String text;
    private final Set<String> used;
    private final @Nullable String extension;

    private NameTemplate(String text, @Nullable String extension) {
        this.text = text;
        this.used = Variables.in(text);
        this.extension = extension;
    }

    /**
     * Reads a template, and sees to it that it ends with the output's extension.
     *
     * @throws IllegalArgumentException if a variable is unknown or the path leaves OUT
     */
    static NameTemplate parse(String typed) {
        String text = typed.replace('\\', '/');
        for (String variable : Variables.in(text)) {
            if (!VARIABLES.contains(variable)) {
                throw new IllegalArgumentException("the name '" + typed + "' has no variable {" + variable + "}; "
                        + Nearest.hint(variable, VARIABLES));
            }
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

    boolean uses(String variable) {
        return used.contains(variable);
    }

    /** The same under a folder. */
    NameTemplate under(String folder) {
        return new NameTemplate(folder + "/" + text, extension);
    }

    /** The path, with no empty or {@code .} parts. The caller checks where it leads. */
    String fill(Item item, OutputSpec spec, String outputExtension) {
        Map<String, String> values = new HashMap<>();
        for (String variable : used) {
            values.put(variable, variable.equals("ext") ? outputExtension : value(variable, item, spec));
        }
        StringJoiner path = new StringJoiner("/");
        for (String part : Variables.fill(outputExtension.isEmpty() ? text.replace(".{ext}", "") : text, values)
                .split("/", -1)) {
            if (!part.isEmpty() && !part.equals(".")) {
                path.add(part);
            }
        }
        return path.toString();
    }

    private static String value(String variable, Item item, OutputSpec spec) {
        String path = item.source().name();
        int file = path.lastIndexOf('/') + 1;
        return switch (variable) {
            case "dir" -> path.substring(0, Math.max(0, file - 1));
            case "name" -> path.substring(file, extensionDot(path));
            case "file" -> path.substring(file);
            case "path" -> path;
            case "size" -> spec.size();
            case "rendition" -> spec.label();
            case "group" -> Integer.toString(item.group());
            case "input" -> item.input();
            case "hash" -> HexFormat.of().toHexDigits(item.location()).substring(0, 12);
            default -> throw new IllegalStateException(variable);
        };
    }

    /** The extension of a path's file, without its dot; empty if it has none. */
    static String extensionOf(String path) {
        return path.substring(Math.min(path.length(), extensionDot(path) + 1));
    }

    static int extensionDot(String path) {
        int dot = path.lastIndexOf('.');
        return dot > path.lastIndexOf('/') + 1 ? dot : path.length();
    }

    @Override
    public String toString() {
        return text;
    }
}
