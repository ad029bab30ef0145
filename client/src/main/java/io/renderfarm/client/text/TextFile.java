package io.renderfarm.client.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Opens text files, however they were saved. */
public final class TextFile {
    private TextFile() {}

    /** The whole of a job file or a scene. */
    public static String read(Path file) throws IOException {
        try (TextLines lines = open(file, null, TextKind.DOCUMENT)) {
            StringBuilder text = new StringBuilder();
            for (String line = lines.next(); line != null; line = lines.next()) {
                text.append(line);
            }
            return text.toString();
        }
    }

    static TextLines open(Path file, @Nullable Charset encoding, TextKind kind) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + ": is a folder, not a text file");
        }
        kind.requireAtMost(file.toString(), Files.size(file));
        InputStream in = Files.newInputStream(file);
        try {
            return open(file.toString(), in, encoding, kind);
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /**
     * Reads a stream, which {@code label} names in messages.
     *
     * @param encoding that of {@code --encoding}, or null to go by the bytes
     */
    public static TextLines open(String label, InputStream in, @Nullable Charset encoding, TextKind kind)
            throws IOException {
        return new TextLines(label, new DecodedText(label, in, encoding, kind), kind);
    }

    /** Without the white space at its ends, including the no-break and zero-width spaces that come with pasted text. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200b;
    }
}
