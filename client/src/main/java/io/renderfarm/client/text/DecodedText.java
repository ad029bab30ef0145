package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Decodes a text file as it is read, however it was saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark,
 * or Windows-1252, or in an encoding that the user names. Every line end becomes a line feed. Each IOException has a
 * message for users.
 */
final class DecodedText extends Reader {
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char END_OF_FILE_MARK = '\u001a';
    private static final int BUFFER = 1 << 14;

    private final String label;
    private final InputStream in;
    private final TextKind kind;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).limit(0);
    private final CharBuffer chars = CharBuffer.allocate(BUFFER).limit(0);
    private final CharsetDecoder decoder;
    private final boolean named;
    private long bytesRead;
    private boolean noMoreBytes;
    private boolean ended;
    private int line = 1;
    private boolean afterReturn;
    private boolean beyondAscii;

    /** The first line with bytes that were taken for Windows-1252, or 0. */
    private int legacyLine;

    /** {@code label} names the stream in messages. A byte-order mark overrules the {@code encoding}. */
    DecodedText(String label, InputStream in, @Nullable Charset encoding, TextKind kind) throws IOException {
        this.label = label;
        this.in = in;
        this.kind = kind;
        this.named = encoding != null;
        readBytes();
        if (startsWith('P', 'K', 3, 4) || startsWith(0xd0, 0xcf, 0x11, 0xe0)) {
            throw new IOException(
                    label
                            + ": is an archive, or a workbook that cannot be read here; save it as CSV UTF-8, or as an .xlsx file with no password");
        }
        Charset unicode = unicodeForm();
        boolean marked = !unicode.equals(UTF_8) || startsWith(0xef, 0xbb, 0xbf);
        decoder = (encoding == null || marked ? unicode : encoding).newDecoder();
    }

    private Charset unicodeForm() {
        if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(0xff, 0xfe) || startsWith(0xfe, 0xff)) {
            return StandardCharsets.UTF_16;
        }
        // Without a mark, UTF-16 shows by the zero half of its ASCII characters.
        int sample = Math.min(bytes.limit(), 512);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes.get(i) == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) > sample / 6) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return UTF_8;
    }

    private boolean startsWith(int... start) {
        for (int i = 0; i < start.length; i++) {
            if (i >= bytes.limit() || bytes.get(i) != (byte) start[i]) {
                return false;
            }
        }
        return true;
    }

    private void readBytes() throws IOException {
        bytes.compact();
        int count;
        try {
            count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
        } catch (IOException e) {
            throw new IOException(label + ": " + Reasons.withoutFile(e), e);
        }
        noMoreBytes = count < bytes.remaining();
        bytes.position(bytes.position() + count).flip();
        bytesRead += count;
        kind.requireAtMost(label, bytesRead);
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended) {
                return -1;
            }
            decodeMore();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    private void decodeMore() throws IOException {
        // Leaves room for the bytes of one fault.
        chars.clear().limit(BUFFER - 4);
        CoderResult result = decoder.decode(bytes, chars, noMoreBytes);
        tidy();
        if (result.isError()) {
            takeAsLegacy(result.length());
        } else if (result.isUnderflow() && !noMoreBytes) {
            readBytes();
        } else if (result.isUnderflow()) {
            ended = true;
            if (legacyLine > 0) {
                LoggerFactory.getLogger(DecodedText.class)
                        .warn(
                                "{}:{}: not UTF-8, so read as Windows-1252; if letters come out wrong, {}",
                                label,
                                legacyLine,
                                kind.remedy());
            }
        }
        chars.flip();
    }

    /** Drops marks, which files that were joined together have in the middle too, and makes line ends alike. */
    private void tidy() throws IOException {
        char[] text = chars.array();
        int kept = 0;
        for (int i = 0; i < chars.position(); i++) {
            char c = text[i];
            if (c == 0) {
                throw new IOException(label + ": is not a text file");
            }
            beyondAscii |= c > 127;
            if (c != BYTE_ORDER_MARK && c != END_OF_FILE_MARK) {
                if (c != '\n' || !afterReturn) {
                    line += c == '\n' || c == '\r' ? 1 : 0;
                    text[kept++] = c == '\r' ? '\n' : c;
                }
                afterReturn = c == '\r';
            }
        }
        chars.limit(BUFFER).position(kept);
        if (beyondAscii && legacyLine > 0) {
            throw undecodable();
        }
    }

    /** Bytes that are not UTF-8 anywhere are taken for Windows-1252; a file that is partly UTF-8 is ambiguous. */
    private void takeAsLegacy(int count) throws IOException {
        legacyLine = legacyLine > 0 ? legacyLine : line;
        String text = new String(bytes.array(), bytes.position(), count, Charset.forName("windows-1252"));
        if (named || beyondAscii || !decoder.charset().equals(UTF_8) || text.indexOf(0xfffd) >= 0) {
            throw undecodable();
        }
        bytes.position(bytes.position() + count);
        chars.put(text);
        afterReturn = false;
    }

    private IOException undecodable() {
        boolean binary = decoder.charset().decode(bytes).chars().anyMatch(c -> c == 0);
        return new IOException(
                binary
                        ? label + ": is not a text file"
                        : label + ":" + legacyLine + ": the text is not " + decoder.charset() + " here; "
                                + kind.remedy());
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
