package io.renderfarm.client.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Objects;

/**
 * Tells whether two paths are one file, by what the disk says. Most disks give a file one number under all of its
 * names. Some that ignore case, such as exFAT and SMB under FUSE, number each spelling apart, and their listings decide.
 */
public final class SameFiles {
    private SameFiles() {}

    /** A path with every link in its existing part followed, and its folders spelled as the disk has them. */
    public static Path real(Path path) {
        Path absolute = path.toAbsolutePath();
        Path linkless;
        try {
            linkless = absolute.toRealPath();
        } catch (IOException missing) {
            Path parent = absolute.getParent();
            return parent == null
                    ? absolute
                    : real(parent).resolve(absolute.getFileName()).normalize();
        }
        Path spelled = requireNonNull(linkless.getRoot());
        for (Path name : linkless) {
            Path next = spelled.resolve(name);
            spelled = hasTwinWithOtherNumber(next) && Files.isDirectory(next) ? asListed(next) : next;
        }
        return spelled;
    }

    /** Whether both exist and are one file or folder. */
    public static boolean areSame(Path one, Path other) {
        try {
            return Files.exists(one)
                    && Files.exists(other)
                    && (Files.isSameFile(one, other)
                            || (numbersSpellingsApart(one)
                                    && asListed(real(one)).equals(asListed(real(other)))));
        } catch (IOException goneMeanwhile) {
            return false;
        }
    }

    /** Whether this file has another number when its name is spelled in the other case. */
    public static boolean numbersSpellingsApart(Path file) {
        if (!hasTwinWithOtherNumber(file)) {
            return false;
        }
        Path twin = twin(file);
        return asListed(file.toAbsolutePath()).equals(asListed(twin.toAbsolutePath()));
    }

    /** A name in the one spelling that stands for all that differ from it only in case or Unicode form. */
    public static String folded(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    static String otherCase(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        return upper.equals(name) ? name.toLowerCase(Locale.ROOT) : upper;
    }

    private static Path twin(Path file) {
        try {
            return file.getFileName() == null
                    ? file
                    : file.resolveSibling(otherCase(file.getFileName().toString()));
        } catch (InvalidPathException notInThisLocale) {
            return file;
        }
    }

    private static boolean hasTwinWithOtherNumber(Path file) {
        Path twin = twin(file);
        try {
            return Files.exists(twin) && !Files.isSameFile(file, twin);
        } catch (IOException goneMeanwhile) {
            return false;
        }
    }

    /** The entry of its folder that an absolute path means: the one with just that name, or else one that folds to it. */
    private static Path asListed(Path file) {
        String wanted = folded(String.valueOf(file.getFileName()));
        Path found = file;
        try (DirectoryStream<Path> listing =
                Files.newDirectoryStream(Objects.requireNonNullElse(file.getParent(), file))) {
            for (Path entry : listing) {
                if (entry.equals(file)) {
                    return file;
                } else if (folded(String.valueOf(entry.getFileName())).equals(wanted)) {
                    found = entry;
                }
            }
        } catch (IOException | DirectoryIteratorException unreadable) {
            return file;
        }
        return found;
    }
}
