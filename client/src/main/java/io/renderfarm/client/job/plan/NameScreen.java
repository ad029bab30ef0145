package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Spares the disk a question for each of millions of outputs that go into one folder, as a scene's frames do. After a
 * thousand it lists the folder once. A plain name that is not there overwrites nothing, and leads nowhere else.
 */
final class NameScreen {
    private static final int WORTH_LISTING = 1_000;

    private final OutFolder out;

    /** Where each of the last item's outputs went. */
    private final List<Folder> folders = new ArrayList<>();

    private static final class Folder {
        /** Under OUT, and empty or with a slash at its end. */
        final String name;

        int outputs;

        /** The names in it, once it has been listed. */
        @Nullable
        LongMap files;

        Folder(String name) {
            this.name = name;
        }
    }

    NameScreen(OutFolder out) {
        this.out = out;
    }

    /** Whether {@link OutFolder#admit} is sure to take all of an item's names. */
    boolean passes(List<String> names) {
        boolean all = true;
        for (int output = 0; output < names.size(); output++) {
            all &= passes(output, names.get(output));
        }
        return all;
    }

    private boolean passes(int output, String name) {
        int file = name.lastIndexOf('/') + 1;
        if (output == folders.size()) {
            folders.add(new Folder(""));
        }
        Folder folder = folders.get(output);
        if (folder.name.length() != file || !name.startsWith(folder.name)) {
            folder = new Folder(name.substring(0, file));
            folders.set(output, folder);
        }
        if (!isPlain(name, file)) {
            return false;
        }
        if (++folder.outputs == WORTH_LISTING) {
            folder.files = listBeside(name);
        }
        return folder.files != null && !folder.files.contains(key(name.substring(file)));
    }

    /** Whether every file system takes the file's name as it stands, but for its case. */
    private static boolean isPlain(String name, int file) {
        for (int i = file; i < name.length(); i++) {
            char c = name.charAt(i);
            boolean inside = i > file && i < name.length() - 1;
            if (!(c < 128 && Character.isLetterOrDigit(c)) && c != '-' && c != '_' && !(c == '.' && inside)) {
                return false;
            }
        }
        return file < name.length();
    }

    /** Null if the folder is in doubt. Each of its outputs is then checked in full, which gives the reason. */
    private @Nullable LongMap listBeside(String name) {
        Optional<Path> root = out.location().file();
        if (root.isEmpty()) {
            return null;
        }
        LongMap files = new LongMap();
        try (DirectoryStream<Path> listing =
                Files.newDirectoryStream(root.get().resolve(out.admit(name)).resolveSibling(""))) {
            listing.forEach(file -> files.add(key(String.valueOf(file.getFileName()))));
            return files;
        } catch (NoSuchFileException notMadeYet) {
            return files;
        } catch (IOException | DirectoryIteratorException e) {
            return null;
        }
    }

    private static long key(String file) {
        return Fingerprint.of(file.toLowerCase(Locale.ROOT));
    }
}
