package io.renderfarm.client.store;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** A temporary file, which is synced and then renamed. Every file that users are given is made this way. */
public final class FileDraft implements Draft {
    private final Path file;
    private volatile boolean published;

    private interface Write {
        void run() throws IOException;
    }

    public FileDraft(Path file) {
        this.file = file.toAbsolutePath();
    }

    @Override
    public void write(NewFile.Content content) throws IOException {
        inFolder(file, () -> NewFile.write(file, content));
    }

    /** Syncs what another program wrote to the {@link #address}. */
    public void sync() throws IOException {
        try (FileChannel written = FileChannel.open(file, StandardOpenOption.WRITE)) {
            written.force(false);
        }
    }

    @Override
    public String address() throws IOException {
        NewFile.makeFolderOf(file);
        return file.toString();
    }

    @Override
    public Optional<Path> file() {
        return Optional.of(file);
    }

    @Override
    public long size() throws IOException {
        BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        return found.isRegularFile() ? found.size() : -1;
    }

    @Override
    public void publish(Location target) throws IOException {
        Path to = target.file().orElseThrow();
        try {
            inFolder(to, () -> Files.move(file, to, StandardCopyOption.ATOMIC_MOVE));
            published = true;
        } catch (AtomicMoveNotSupportedException otherFileSystem) {
            Path beside = to.toAbsolutePath().resolveSibling(file.getFileName());
            if (beside.equals(file)) {
                throw otherFileSystem;
            }
            try (FileDraft copy = new FileDraft(beside)) {
                copy.write(out -> Files.copy(file, out));
                Files.setLastModifiedTime(beside, Files.getLastModifiedTime(file));
                copy.publish(target);
            }
            close();
        }
    }

    /** Makes the file's folder only if the write fails for lack of it: in a large job it is nearly always there. */
    private static void inFolder(Path file, Write write) throws IOException {
        try {
            write.run();
        } catch (NoSuchFileException e) {
            NewFile.makeFolderOf(file);
            write.run();
        }
    }

    @Override
    public void close() {
        try {
            if (!published) {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(FileDraft.class).debug("cannot delete {}", Reasons.of(e));
        }
    }
}
