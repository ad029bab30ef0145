package io.renderfarm.client.job;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.Buckets;
import io.renderfarm.client.text.Urls;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;

/** A job's output folder, and the rule for what may be written there. */
public abstract class OutFolder {
    private final Buckets buckets = new Buckets();

    OutFolder() {}

    /** A folder on a disk or in a bucket, as it was typed. */
    static OutFolder of(String typed) throws BadJobException {
        try {
            return BucketKey.isOne(typed) ? new OutInBucket(BucketKey.parse(typed)) : of(Path.of(typed));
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

    /** The job's way to its buckets, whether or not this folder is in one. */
    Buckets buckets() {
        return buckets;
    }

    /** Its key, if it is in a bucket. */
    Optional<BucketKey> key() {
        return Optional.empty();
    }

    /** A file or an object, wherever it is, as it was typed. */
    public Location locate(String typed) throws BadJobException {
        try {
            return BucketKey.isOne(typed) ? buckets.at(BucketKey.parse(typed)) : new FileLocation(Path.of(typed));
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

    /** Whether this is the folder at a path that leads through no link. */
    boolean isAt(Path real) {
        return location().file().equals(Optional.of(real));
    }

    /** The way from here to a path that leads through no link; the path itself if there is no such way. */
    Path wayTo(Path real) {
        return location()
                .file()
                .filter(here -> Objects.equals(here.getRoot(), real.getRoot()))
                .map(here -> here.relativize(real))
                .orElse(real);
    }

    /** Any file's path from this folder, which leaves it by {@code ..} if it must. */
    public String nameOf(Path file) {
        Path absolute = file.toAbsolutePath();
        Path found =
                real(Objects.requireNonNullElse(absolute.getParent(), absolute)).resolve(absolute.getFileName());
        return wayTo(found).toString().replace(File.separatorChar, '/');
    }

    /** Of a path, glob or URL as it was typed. It is the same from any current folder, and after OUT has moved with its sources. */
    long fingerprintOf(String typedInput) {
        if (BucketKey.isOne(typedInput)) {
            return Fingerprint.of(typedInput.replaceFirst("/+$", ""));
        }
        try {
            Path path = real(Path.of(typedInput));
            return Fingerprint.of(Urls.isUrl(typedInput) || path.getFileName() == null ? typedInput : nameOf(path));
        } catch (InvalidPathException noPathHere) {
            return Fingerprint.of(typedInput);
        }
    }

    /** Keeps a file that the job reads from being replaced. */
    void protect(Path file, BasicFileAttributes attributes) {}

    void protect(BucketKey object) {}

    public void protect(Path file) throws IOException {
        protect(file, Files.readAttributes(file, BasicFileAttributes.class));
    }

    /**
     * An output's name in its plainest form.
     *
     * @throws IOException if it lies outside this folder, or is one that the job reads
     */
    abstract String admit(String name) throws IOException;

    IOException overwritesSource(String name) {
        return new IOException(
                "the output " + typed(name) + " would overwrite a source; choose another output folder or name");
    }

    IllegalArgumentException isInputToo() {
        return new IllegalArgumentException(typed() + " is both the input and the output folder, so outputs would"
                + " overwrite sources or be taken for them; use one such as " + typed("out"));
    }

    /** Whether what has this name is no link, folder or device. */
    abstract boolean isPlain(String name);

    /** Deletes an output, and the folders under this one that it leaves empty. */
    abstract void remove(String name) throws IOException;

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
