package io.renderfarm.client.job;

import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.text.Urls;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A job's output folder, and the rule for what may be written there. */
public final class OutFolder {
    private final Path typed;
    private final Path real;
    private final Originals originals = new Originals();
    private final Set<Path> foldersInside = ConcurrentHashMap.newKeySet();

    /** It need not exist yet. */
    public OutFolder(Path typed) throws BadJobException {
        this.typed = typed;
        this.real = real(typed);
        if (Files.exists(real) && !Files.isDirectory(real)) {
            throw new BadJobException(typed + ": is a file; -o names the folder for the outputs");
        }
    }

    /** As the user wrote it, for messages. */
    public Path typed() {
        return typed;
    }

    /** Absolute, and through no link. */
    public Path path() {
        return real;
    }

    public Location location() {
        return new FileLocation(real);
    }

    /** Something in this folder, as the user would write it. */
    public String shown(Location location) {
        return location.file().map(file -> shown(file).toString()).orElseGet(location::toString);
    }

    /** A path under this folder, as the user would write it. */
    public Path shown(Path file) {
        return file.startsWith(real) ? typed.resolve(real.relativize(file)) : file;
    }

    /** Any file's path from this folder, which leaves it by {@code ..} if it must. */
    public String nameOf(Path file) {
        Path absolute = file.toAbsolutePath();
        Path found =
                real(Objects.requireNonNullElse(absolute.getParent(), absolute)).resolve(absolute.getFileName());
        return (Objects.equals(found.getRoot(), real.getRoot()) ? real.relativize(found) : found)
                .toString()
                .replace(File.separatorChar, '/');
    }

    /** Of a path, glob or URL as it was typed. It is the same from any current folder, and after OUT has moved with its sources. */
    long fingerprintOf(String typedInput) {
        try {
            Path path = real(Path.of(typedInput));
            return Fingerprint.of(Urls.isUrl(typedInput) || path.getFileName() == null ? typedInput : nameOf(path));
        } catch (InvalidPathException noPathHere) {
            return Fingerprint.of(typedInput);
        }
    }

    Originals originals() {
        return originals;
    }

    /** Keeps a file that the job reads from being replaced. */
    public void protect(Path file) throws IOException {
        originals.add(file);
    }

    /**
     * An output's name in its plainest form.
     *
     * @throws IOException if it lies outside this folder, or is one that the job reads
     */
    String admit(String name) throws IOException {
        Path file;
        try {
            file = real.resolve(name).normalize();
        } catch (InvalidPathException e) {
            throw new IOException("the output '" + name + "' cannot be a file's name here", e);
        }
        Path folder = file.getParent();
        if (folder == null || !foldersInside.contains(folder)) {
            if (folder == null || !real(folder).startsWith(real) || folder.startsWith(real.resolve(StateFolder.NAME))) {
                throw new IOException("the output " + typed.resolve(name)
                        + " leads outside the output folder, by its name or through a link");
            }
            foldersInside.add(folder);
        }
        if (originals.contains(file)) {
            throw new IOException("the output " + typed.resolve(name)
                    + " would overwrite a source; choose another output folder or name");
        }
        return real.relativize(file).toString().replace(File.separatorChar, '/');
    }

    /** A path with every link in its existing part followed. */
    static Path real(Path path) {
        Path absolute = path.toAbsolutePath();
        try {
            return absolute.toRealPath();
        } catch (IOException missing) {
            Path parent = absolute.getParent();
            return parent == null
                    ? absolute
                    : real(parent).resolve(absolute.getFileName()).normalize();
        }
    }
}
