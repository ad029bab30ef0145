package io.renderfarm.client.job.source;

import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** A path with wildcards: a folder to search, and a pattern for the paths under it. Case is ignored. */
final class Glob {
    private final String folder;
    private final int depth;
    private final PathMatcher matcher;

    private Glob(String folder, String pattern) {
        this.folder = folder;
        this.depth = pattern.contains("**") ? Integer.MAX_VALUE : pattern.split("/", -1).length;
        // In the JDK's globs, **/ is at least one folder. In everyone else's it may be none.
        this.matcher = FileSystems.getDefault()
                .getPathMatcher("glob:" + pattern.toLowerCase(Locale.ROOT).replace("**/", "{**/,}"));
    }

    /**
     * The glob, if the text has a wildcard.
     *
     * @throws IllegalArgumentException if its brackets do not match
     */
    static Optional<Glob> of(String text) {
        Matcher wildcard = Pattern.compile("[*?\\[{]").matcher(text);
        if (!wildcard.find()) {
            return Optional.empty();
        }
        int start = text.lastIndexOf('/', wildcard.start()) + 1;
        try {
            return Optional.of(new Glob(text.substring(0, start), text.substring(start)));
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(text + ": is neither a file nor a pattern: " + e.getDescription(), e);
        }
    }

    String folder() {
        return folder;
    }

    /** How many levels below the folder a match can lie. */
    int depth() {
        return depth;
    }

    boolean matches(String pathUnderFolder) {
        try {
            return matcher.matches(Path.of(pathUnderFolder.toLowerCase(Locale.ROOT)));
        } catch (InvalidPathException keyThatIsNoPath) {
            return matcher.matches(
                    Path.of(pathUnderFolder.toLowerCase(Locale.ROOT).replaceAll("[^\\w ./-]", "_")));
        }
    }
}
