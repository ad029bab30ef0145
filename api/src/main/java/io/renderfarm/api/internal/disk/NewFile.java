package io.renderfarm.api.internal.disk;

import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Writes a file that is about to be renamed to its final name. */
public final class NewFile {
    /** The JDK copies a whole write into a native buffer that the thread then keeps, so writes are kept small. */
    private static final int WRITE_BYTES = 1 << 18;

    private NewFile() {}

    /** What a file is to hold. It leaves the stream open. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;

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
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try (channel) {
            content.writeTo(Channels.newOutputStream(channel));
            channel.force(false);
        } catch (IOException e) {
            Files.deleteIfExists(file);
            throw new FileSystemException(file.toString(), null, Reasons.withoutFile(e));
        }
    }
}
