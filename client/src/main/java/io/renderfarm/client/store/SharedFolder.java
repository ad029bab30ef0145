package io.renderfarm.client.store;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** The folder in which workers, which may be other users, write their drafts. */
public final class SharedFolder {
    private static final int PERMISSIONS_AND_SETGID = 02777;
    private static final int SEARCH = 0111;

    private SharedFolder() {}

    /** Makes {@code drafts}, two levels under {@code out}, writable by whoever can write {@code out}, whatever the umask. */
    public static void create(Path drafts, Path out) throws IOException {
        Files.createDirectories(drafts);
        if (!out.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            return;
        }
        Path between = requireNonNull(drafts.getParent());
        int mode = get(out, "mode");
        if (set(between, "gid", get(out, "gid")) || (mode & 1) != 0) {
            set(between, "mode", get(between, "mode") | (mode & SEARCH));
        }
        // What OUT allows its group must not go to another group, which gets what everyone does.
        boolean sameGroup = set(drafts, "gid", get(out, "gid"));
        set(drafts, "mode", (sameGroup ? mode & PERMISSIONS_AND_SETGID : (mode & 7) * 011) | 0700);
        if (get(drafts, "uid") == 0) {
            set(drafts, "uid", get(out, "uid"));
        }
    }

    private static int get(Path folder, String attribute) throws IOException {
        return (Integer) Files.getAttribute(folder, "unix:" + attribute);
    }

    /** A refusal is no error: the workers are asked afterwards whether they can write. */
    private static boolean set(Path folder, String attribute, int value) {
        try {
            if (get(folder, attribute) != value) {
                Files.setAttribute(folder, "unix:" + attribute, value, LinkOption.NOFOLLOW_LINKS);
            }
            return true;
        } catch (IOException e) {
            LoggerFactory.getLogger(SharedFolder.class).debug("cannot set the {} of {}", attribute, Reasons.of(e));
            return false;
        }
    }
}
