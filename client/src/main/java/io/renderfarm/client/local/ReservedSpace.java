package io.renderfarm.client.local;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.text.Reasons;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * A file that holds disk space, so that one later write succeeds even if the disk has filled by then. It is written over
 * in place, because another program could take the space in the moment after a deletion.
 */
record ReservedSpace(Path file) {
    /** Enough for a summary without its lists, with every text at its longest and written as escapes. */
    private static final int BYTES = 32 * 1024;

    /** Takes the space, unless the file has it already. */
    void make() throws IOException {
        if (file.toFile().length() < BYTES) {
            overwrite(new byte[BYTES], false);
        }
    }

    /** Puts the content in the space and gives it the target's name. After a failure the space is still held. */
    void becomeFile(Path target, NewFile.Content content, boolean sync) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        content.writeTo(bytes);
        overwrite(bytes.toByteArray(), sync);
        Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
    }

    private void overwrite(byte[] bytes, boolean sync) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(LocalJobs.privateFile(file), "rw")) {
            out.write(bytes);
            out.setLength(bytes.length);
            if (sync) {
                out.getFD().sync();
            }
        } catch (IOException e) {
            throw new IOException(file + ": cannot be written: " + Reasons.withoutFile(e), e);
        }
    }
}
