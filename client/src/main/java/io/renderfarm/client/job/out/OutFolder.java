package io.renderfarm.client.job.out;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.SameFiles;
import io.renderfarm.client.store.lookup.Stores;
import io.renderfarm.client.text.Urls;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** A job's output folder, and the rule for what may be written there. */
public abstract class OutFolder {
    private final Stores stores = new Stores();

    OutFolder() {}

    /** A folder on a disk or in a bucket, as it was typed. */
    public static OutFolder of(String typed) throws BadJobException {
        try {
            return Stores.isRemote(typed) ? new OutInRemoteStore(typed) : of(Path.of(typed));
        } catch (IllegalArgumentException e) {
            throw new BadJobException("the output folder: " + Reasons.of(e));
        }
    }

    /** A folder on a disk. It need not exist yet. */
    public static OutFolder of(Path typed) throws BadJobException {
        return new OutOnDisk(typed);
    }

    /** As the user wrote it, for messages. */
    public abstract String typed();

    /** A name under it, as the user would write that. */
    public abstract String typed(String name);

    public abstract Location location();

    /** The job's way to its remote stores, whether or not this folder is in one. */
    public Stores stores() {
        return stores;
    }

    public boolean isRemote() {
        return location() instanceof RemoteLocation;
    }

    /** A file or an object, wherever it is, as it was typed. */
    public Location locate(String typed) throws BadJobException {
        try {
            return stores.locate(typed);
        } catch (IllegalArgumentException e) {
            throw new BadJobException(Reasons.of(e));
        }
    }

    /** Of a folder on a disk: absolute, and through no link. */
    public Path path() {
        return location().file().orElseThrow();
    }

    /** Any location; one in this folder as the user would write it. */
    public String shown(Location location) {
        return location.toString();
    }

    /** Whether this is that folder, however either is spelled or mounted. */
    public boolean isAt(Path folder) {
        return location().file().filter(here -> SameFiles.areSame(here, folder)).isPresent();
    }

    /** The way from here to a path that leads through no link; the path itself if there is no such way. */
    public Path wayTo(Path real) {
        return location()
                .file()
                .filter(here -> Objects.equals(here.getRoot(), real.getRoot()))
                .map(here -> here.relativize(real))
                .orElse(real);
    }

    /** Any file's path from this folder, which leaves it by {@code ..} if it must. */
    public String nameOf(Path file) {
        Path absolute = file.toAbsolutePath();
        Path found = SameFiles.real(Objects.requireNonNullElse(absolute.getParent(), absolute))
                .resolve(absolute.getFileName());
        return wayTo(found).toString().replace(File.separatorChar, '/');
    }

    /** The same of any location. One in another store is named in full. */
    public String nameOf(Location other) {
        String inside = location().resolve("").toString();
        String whole = other.toString();
        return other.file()
                .map(this::nameOf)
                .orElse(whole.startsWith(inside) ? whole.substring(inside.length()) : whole);
    }

    /** The file that {@link #nameOf(Path)} gave this name. */
    Path fileAt(String name) {
        return location().file().map(here -> here.resolve(name)).orElseGet(() -> Path.of(name));
    }

    /** The location that {@link #nameOf(Location)} gave this name. */
    Location locationAt(String name) {
        if (Stores.isRemote(name)) {
            return stores.remote(name);
        }
        return location().file().isPresent() || name.startsWith("/")
                ? new FileLocation(fileAt(name).normalize())
                : location().resolve(name);
    }

    /** Of a path, glob or URL as it was typed. It is the same from any current folder, and after OUT has moved with its sources. */
    public Asker askerOf(String typed) {
        if (Stores.isRemote(typed)) {
            return new Asker(Fingerprint.of(typed.replaceFirst("/+$", "")), "");
        }
        try {
            Path path = SameFiles.real(Path.of(typed));
            if (!Urls.isUrl(typed) && path.getFileName() != null) {
                String name = nameOf(path);
                return new Asker(
                        Fingerprint.of(name), Files.isDirectory(path) || Files.isRegularFile(path) ? name : "");
            }
        } catch (InvalidPathException noPathHere) {
            // It is known by its text, as a URL is.
        }
        return new Asker(Fingerprint.of(typed), "");
    }

    /** The fingerprint by which the journal knows where a source is. */
    public long placeOf(Location source) {
        return source.file()
                .map(file -> Fingerprint.of(placeOfFolderOf(file), String.valueOf(file.getFileName())))
                .orElseGet(() -> Fingerprint.of(source.toString()));
    }

    /** Relative to this folder, so that a tree moved or mounted elsewhere as a whole is still up to date. */
    public long placeOfFolderOf(Path file) {
        return Fingerprint.of(wayTo(SameFiles.real(file.resolveSibling(""))).toString());
    }

    /** Keeps a file that the job reads from being replaced. */
    public void protect(Path file, BasicFileAttributes attributes) {}

    public void protect(RemoteLocation file) {}

    public void protect(Path file) throws IOException {
        protect(file, Files.readAttributes(file, BasicFileAttributes.class));
    }

    /**
     * An output's name in its plainest form.
     *
     * @throws IOException if it lies outside this folder, or is one that the job reads
     */
    public abstract String admit(String name) throws IOException;

    IOException overwritesSource(String name) {
        return new IOException(
                "the output " + typed(name) + " would overwrite a source; choose another output folder or name");
    }

    public IllegalArgumentException isInputToo() {
        return new IllegalArgumentException(typed() + " is both the input and the output folder, so outputs would"
                + " overwrite sources or be taken for them; use one such as " + typed("out"));
    }

    /** A command that copies what a folder of backups holds back into this folder. */
    public abstract String restoreCommand(Location backups);

    /** Whether something may have this name. It is for asking of many names, and may answer from one listing. */
    public abstract boolean mayHold(String name) throws IOException;

    /** Whether what has this name is no link, folder or device. */
    public abstract boolean isPlain(String name);

    /** Deletes an output, and the folders under this one that it leaves empty. */
    public abstract void remove(String name) throws IOException;
}
