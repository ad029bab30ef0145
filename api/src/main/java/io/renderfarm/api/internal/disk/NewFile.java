package io.renderfarm.api.internal.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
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

    /**
     * Creates the file and syncs it: without that, a power cut after the rename could leave an empty file under the
     * final name. On failure nothing is left.
     */
    public static void write(Path file, byte[] content) throws IOException {
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try (channel) {
            for (int done = 0; done < content.length; ) {
                done += channel.write(ByteBuffer.wrap(content, done, Math.min(WRITE_BYTES, content.length - done)));
            }
            channel.force(false);
        } catch (IOException e) {
            Files.deleteIfExists(file);
            throw new FileSystemException(file.toString(), null, e.getMessage());
        }
    }
}
