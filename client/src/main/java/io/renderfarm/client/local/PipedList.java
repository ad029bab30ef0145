package io.renderfarm.client.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.text.TextKind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.util.Optional;

/** A list of sources from standard input, which can be read only once. It is kept with its job unless it holds a secret. */
public final class PipedList {
    private static final int PIECE = 1 << 16;

    private static final String LABEL = "standard input";

    /** So many bytes are too many for a line in any encoding. */
    private static final int LONGEST_LINE = 4 * TextKind.LONGEST_LINE + 8;

    private PipedList() {}

    /**
     * Reads the list to its end. No byte is written before its line has been judged.
     *
     * @return the whole list, if it could not be kept
     */
    public static Optional<byte[]> keep(InputStream in, LocalJob job) throws IOException {
        ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
        try (RandomAccessFile file = new RandomAccessFile(LocalJobs.privateFile(job.list()), "rw")) {
            long kept = 0;
            while (true) {
                byte[] piece = in.readNBytes(PIECE);
                unwritten.writeBytes(piece);
                boolean last = piece.length < PIECE;
                String text = unwritten.toString(ISO_8859_1);
                String lines =
                        last ? text : text.substring(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
                TextKind.LIST.requireAtMost(LABEL, kept);
                if (text.length() - lines.length() > LONGEST_LINE) {
                    throw TextKind.longLine(LABEL);
                }
                // Without its zeros, UTF-16 reads as ASCII wherever a URL's punctuation is.
                if (lines.replace("\0", "").lines().anyMatch(Secrets::holds) || !write(file, lines, last)) {
                    byte[] start = new byte[Math.toIntExact(kept)];
                    file.seek(0);
                    file.readFully(start);
                    Files.delete(job.list());
                    ByteArrayOutputStream whole = new ByteArrayOutputStream();
                    whole.writeBytes(start);
                    unwritten.writeTo(whole);
                    if (!last) {
                        in.transferTo(whole);
                    }
                    return Optional.of(whole.toByteArray());
                }
                if (last) {
                    return Optional.empty();
                }
                kept += lines.length();
                unwritten.reset();
                unwritten.writeBytes(text.substring(lines.length()).getBytes(ISO_8859_1));
            }
        }
    }

    /** False if the disk is full, which must not cost the job its list. */
    private static boolean write(RandomAccessFile file, String lines, boolean last) {
        try {
            file.write(lines.getBytes(ISO_8859_1));
            if (last) {
                file.getFD().sync();
            }
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    public static boolean isKept(LocalJob job) {
        return Files.exists(job.list());
    }

    /** The list, given what {@link #keep} returned. */
    public static InputStream open(LocalJob job, Optional<byte[]> notKept) throws IOException {
        return notKept.isPresent()
                ? new ByteArrayInputStream(notKept.get())
                : new FileInputStream(job.list().toFile());
    }
}
