package io.renderfarm.api.internal.disk;

import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Writes a file whole before it gets its final name. */
public final class NewFile {
    /** The JDK copies a whole write into a native buffer that the thread then keeps, so writes are kept small. */
    private static final int WRITE_BYTES = 1 << 18;

    private NewFile() {}

    /** What a file is to hold. It leaves the stream open. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;

        /** Whether only its owner may read the file, where the file system has such modes. */
        default boolean isPrivate() {
            return false;
        }

        static Content of(byte[] bytes) {
            return out -> {
                for (int done = 0; done < bytes.length; done += Math.min(WRITE_BYTES, bytes.length - done)) {
                    out.write(bytes, done, Math.min(WRITE_BYTES, bytes.length - done));
                }
            };
        }
    }

    /**
     * Creates the file and syncs it: without that, a power cut after the rename could leave an empty file under the
     * final name. On failure nothing is left.
     */
    public static void write(Path file, Content content) throws IOException {
        write(file, content, content.isPrivate(), true);
    }

    private static void write(Path file, Content content, boolean isPrivate, boolean sync) throws IOException {
        Set<StandardOpenOption> options = Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        FileChannel channel =
                isPrivate && file.getFileSystem().supportedFileAttributeViews().contains("posix")
                        ? FileChannel.open(
                                file,
                                options,
                                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
                        : FileChannel.open(file, options);
        // An interrupt would close the file, and an interrupted job still writes its report and its record.
        boolean interrupted = Thread.interrupted();
        try (channel) {
            content.writeTo(Channels.newOutputStream(channel));
            if (sync) {
                channel.force(false);
            }
        } catch (IOException e) {
            Files.deleteIfExists(file);
            throw new FileSystemException(file.toString(), null, Reasons.withoutFile(e));
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Puts new content in the place of a file that only this process writes, by way of a file beside it. */
    public static void replace(Path file, Content content, boolean isPrivate, boolean sync) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Files.deleteIfExists(draft);
        write(draft, content, isPrivate, sync);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** A link to a folder counts as that folder. */
    public static void makeFolderOf(Path file) throws IOException {
        Path folder = file.toAbsolutePath().getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
    }
}
