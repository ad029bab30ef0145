package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Decodes a text file however it was saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or
 * Windows-1252, or in an encoding that the user names. Every line end becomes a line feed.
 */
public final class TextFile {
    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final String END_OF_FILE_MARK = "\u001a";

    private TextFile() {}

    public static String read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + ": is a folder, not a text file");
        }
        return decode(file.toString(), Files.readAllBytes(file));
    }

    /** Decodes bytes; {@code label} names them in messages. */
    static String decode(String label, byte[] bytes) throws IOException {
        return decode(label, bytes, null, "save the file as UTF-8");
    }

    /**
     * The same, for a file whose encoding may have been named. A byte-order mark overrules that.
     *
     * @param remedy what to do about a file that is not UTF-8
     */
    static String decode(String label, byte[] bytes, @Nullable Charset named, String remedy) throws IOException {
        if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new IOException(
                    label
                            + ": is an archive, or a workbook that cannot be read here; save it as CSV UTF-8, or as an .xlsx file with no password");
        }
        Charset unicode = unicodeForm(bytes);
        boolean marked = !unicode.equals(UTF_8) || startsWith(bytes, 0xef, 0xbb, 0xbf);
        Charset charset = named == null || marked ? unicode : named;
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(
                (int) Math.ceil(bytes.length * (double) charset.newDecoder().maxCharsPerByte()));
        boolean valid = !charset.newDecoder().decode(in, out, true).isError();
        String text = valid ? out.flip().toString() : new String(bytes, charset);
        if (text.indexOf(0) >= 0) {
            throw new IOException(label + ": is not a text file");
        }
        if (!valid) {
            String place =
                    label + ":" + (out.flip().chars().filter(c -> c == '\n').count() + 1);
            if (named != null) {
                throw new IOException(place + ": the text is not " + charset + " here; " + remedy);
            }
            text = legacy(place, bytes, charset, text, remedy);
        }
        // Files that were joined together have marks in the middle too.
        return unfenced(text.replace(BYTE_ORDER_MARK, "")
                .replace(END_OF_FILE_MARK, "")
                .replace("\r\n", "\n")
                .replace('\r', '\n'));
    }

    /**
     * Text that was pasted from Markdown may have brought its fence. The first line stays, empty, so that line numbers
     * hold.
     */
    private static String unfenced(String text) {
        int start = text.indexOf('\n');
        int end = text.lastIndexOf("\n```");
        return text.startsWith("```") && end >= 0 && text.substring(end).strip().equals("```")
                ? text.substring(start, end + 1)
                : text;
    }

    /** Bytes that are not UTF-8 anywhere are taken for Windows-1252; a file that is partly UTF-8 is ambiguous. */
    private static String legacy(String place, byte[] bytes, Charset tried, String asTried, String remedy)
            throws IOException {
        String text = new String(bytes, Charset.forName("windows-1252"));
        if (!tried.equals(UTF_8)
                || asTried.chars().anyMatch(c -> c > 127 && c != 0xfffd)
                || text.indexOf(0xfffd) >= 0) {
            throw new IOException(place + ": the text is not " + tried + " here; " + remedy);
        }
        LoggerFactory.getLogger(TextFile.class)
                .warn("{}: not UTF-8, so read as Windows-1252; if letters come out wrong, {}", place, remedy);
        return text;
    }

    private static Charset unicodeForm(byte[] bytes) {
        if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(bytes, 0xff, 0xfe) || startsWith(bytes, 0xfe, 0xff)) {
            return StandardCharsets.UTF_16;
        }
        // Without a mark, UTF-16 shows by the zero half of its ASCII characters.
        int sample = Math.min(bytes.length, 512);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) > sample / 6) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return UTF_8;
    }

    private static boolean startsWith(byte[] bytes, int... start) {
        for (int i = 0; i < start.length; i++) {
            if (i >= bytes.length || bytes[i] != (byte) start[i]) {
                return false;
            }
        }
        return true;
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
