package io.renderfarm.api.internal.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Puts exceptions in words. The JDK's commonest file exceptions carry a path and no reason. */
public final class Reasons {
    private Reasons() {}

    /** The message, with the file and the cause if it is about a file. */
    public static String of(Throwable failure) {
        if (failure instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
            return of(unchecked.getCause());
        }
        if (failure instanceof FileSystemException e && e.getFile() != null) {
            return e.getFile() + ": " + withoutFile(e);
        }
        return Objects.requireNonNullElse(
                failure.getMessage(), failure.getClass().getSimpleName());
    }

    /** A failure and its causes. They are bounded, since those of an exception that a peer sent may form a ring. */
    public static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20);
    }

    /** The last of the {@link #causes}. */
    public static Throwable root(Throwable failure) {
        return causes(failure).reduce(failure, (effect, cause) -> cause);
    }

    /** The cause alone, for a caller that names the file itself. */
    public static String withoutFile(IOException failure) {
        if (!(failure instanceof FileSystemException e)) {
            return of(failure);
        }
        if (e.getReason() != null) {
            return e.getReason().toLowerCase(Locale.ROOT);
        } else if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        } else if (e instanceof AccessDeniedException) {
            return "permission denied";
        } else if (e instanceof FileAlreadyExistsException) {
            return "a file of that name is in the way";
        }
        return e instanceof NotDirectoryException
                ? "not a folder"
                : e.getClass().getSimpleName();
    }
}
