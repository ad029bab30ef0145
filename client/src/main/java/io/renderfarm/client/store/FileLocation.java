package io.renderfarm.client.store;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.disk.DiskTrouble;
import io.renderfarm.api.internal.disk.LockFile;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.wire.Identity;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A file or folder on a disk. */
public record FileLocation(Path path) implements Location {
    @Override
    public Location resolve(String name) {
        return new FileLocation(path.resolve(name));
    }

    @Override
    public Location parent() {
        return new FileLocation(requireNonNull(path.toAbsolutePath().getParent()));
    }

    @Override
    public Optional<Path> file() {
        return Optional.of(path);
    }

    @Override
    public Optional<Stamp> stat() {
        try {
            BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
            return Optional.of(new Stamp(file.size(), file.lastModifiedTime().to(TimeUnit.MICROSECONDS)));
        } catch (IOException gone) {
            return Optional.empty();
        }
    }

    @Override
    public boolean exists() {
        return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
    }

    /** A second name costs no room and no time. A disk that has no hard links gets a copy. */
    @Override
    public void copyTo(Location copy) throws IOException {
        Path to = copy.file().orElse(null);
        if (to == null) {
            Location.super.copyTo(copy);
            return;
        }
        NewFile.makeFolderOf(to);
        if (Files.isSymbolicLink(path)) {
            Files.createSymbolicLink(to, Files.readSymbolicLink(path));
            return;
        }
        try {
            Files.createLink(to, path);
        } catch (IOException | UnsupportedOperationException noLinks) {
            Location.super.copyTo(copy);
            Files.setLastModifiedTime(to, Files.getLastModifiedTime(path));
        }
    }

    @Override
    public List<String> list() throws IOException {
        List<String> names = new ArrayList<>();
        if (Files.isDirectory(path)) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
                children.forEach(child -> names.add(String.valueOf(child.getFileName())));
            }
        }
        return names;
    }

    @Override
    public InputStream read() throws IOException {
        return Files.newInputStream(path);
    }

    @Override
    public Draft draft(String name) {
        return new FileDraft(path.resolve(name));
    }

    /** A stream, not a channel, which would close when the writing thread is interrupted. */
    @Override
    public OutputStream append() throws IOException {
        return new FileOutputStream(path.toFile(), true);
    }

    @Override
    public void delete() throws IOException {
        if (!Files.isSymbolicLink(path)) {
            for (String name : list()) {
                resolve(name).delete();
            }
        }
        Files.deleteIfExists(path);
    }

    @Override
    public Optional<Closeable> lock() throws IOException {
        return LockFile.tryTake(path);
    }

    /** A new folder takes after its parent. A name that is there shows the answer; with none, one is made for a moment. */
    @Override
    public boolean ignoresCase() throws IOException {
        if (!Files.isDirectory(path)) {
            return path.getParent() != null && parent().ignoresCase();
        }
        List<String> names = Files.isReadable(path) ? list() : List.of();
        for (String name : names) {
            if (name.matches("[ -~]*") && !SameFiles.otherCase(name).equals(name)) {
                boolean twin = Files.exists(path.resolve(SameFiles.otherCase(name)), LinkOption.NOFOLLOW_LINKS);
                // A name that has gone by now, as another shard's probe does, shows nothing.
                if (Files.exists(path.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                    return twin && !names.contains(SameFiles.otherCase(name));
                }
            }
        }
        if (!Files.isWritable(path)) {
            return false;
        }
        String probe = ".renderfarm-" + Identity.fresh();
        Files.createDirectory(path.resolve(probe));
        try {
            return Files.exists(path.resolve(SameFiles.otherCase(probe)));
        } finally {
            Files.delete(path.resolve(probe));
        }
    }

    @Override
    public boolean failsEveryWrite(IOException failure) {
        return DiskTrouble.isFull(path, failure) || DiskTrouble.isReadOnly(path, failure);
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
