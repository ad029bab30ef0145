package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.store.Locks;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Lets a user cancel their job on this machine with no registry and no port. The job holds a lock on an empty file
 * named after it, in a temporary folder that only that user can open; writing to the file asks it to stop.
 */
public final class LocalJob implements Closeable {
    private final @Nullable Path file;
    private final @Nullable FileChannel channel;

    private LocalJob(@Nullable Path file, @Nullable FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /**
     * Makes a running job known until it is closed. Where there is no temporary folder to write in, the job runs
     * without.
     */
    public static LocalJob announce(String job) {
        try {
            Path file = folder().resolve(job);
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            Locks.tryLock(channel);
            return new LocalJob(file, channel);
        } catch (IOException e) {
            LoggerFactory.getLogger(LocalJob.class)
                    .warn("'renderfarm cancel' will not find this job on this machine: {}", Reasons.of(e));
            return new LocalJob(null, null);
        }
    }

    /** Asks a job to stop; false if this user runs no such job here. */
    public static boolean cancel(String job) throws IOException {
        Path file = job.matches("\\w[\\w.-]*") ? folder().resolve(job) : null;
        if (file == null || !Files.exists(file)) {
            return false;
        }
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            if (Locks.tryLock(channel)) {
                Files.deleteIfExists(file);
                return false;
            }
            channel.write(ByteBuffer.wrap("cancel\n".getBytes(UTF_8)));
            return true;
        }
    }

    public boolean isCancelled() {
        return file != null && file.toFile().length() > 0;
    }

    private static Path folder() throws IOException {
        String user = System.getProperty("user.name").replaceAll("[^\\w.-]", "_");
        Path folder = Path.of(System.getProperty("java.io.tmpdir"), "renderfarm-jobs-" + user);
        if (!folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return Files.createDirectories(folder);
        }
        Set<PosixFilePermission> ownerOnly = PosixFilePermissions.fromString("rwx------");
        try {
            return Files.createDirectory(folder, PosixFilePermissions.asFileAttribute(ownerOnly));
        } catch (FileAlreadyExistsException e) {
            // With this mode, a folder that another user made cannot be entered.
            PosixFileAttributes found =
                    Files.readAttributes(folder, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            if (!found.isDirectory() || !found.permissions().equals(ownerOnly)) {
                throw new IOException(folder + ": is not a private folder; delete it", e);
            }
            return folder;
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null && channel != null) {
            channel.close();
            Files.deleteIfExists(file);
        }
    }
}
