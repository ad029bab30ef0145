package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static final String TEXT = "café.jpg\n€ 5.png\n";

    private static String decode(String label, byte[] bytes) throws IOException {
        return Texts.decode(label, bytes, null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void dropsTheByteOrderMark(String charset) throws IOException {
        assertThat(decode("a", ("\uFEFF" + TEXT).getBytes(Charset.forName(charset))))
                .isEqualTo(TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void findsTheEncodingWithoutAMark(String charset) throws IOException {
        assertThat(decode("a", TEXT.getBytes(Charset.forName(charset)))).isEqualTo(TEXT);
    }

    @Test
    void everyLineEndBecomesALineFeed() throws IOException {
        assertThat(decode("a", "a\r\nb\rc\n".getBytes(UTF_8))).isEqualTo("a\nb\nc\n");
    }

    @Test
    void dropsAMarkdownFenceAndKeepsTheLineNumbers() throws IOException {
        assertThat(decode("a", "```csv\na\n```\n".getBytes(UTF_8))).isEqualTo("\na\n");
    }

    @Test
    void refusesAFileOfTwoEncodingsAtTheLineWhereItChanges() {
        byte[] mixed = {(byte) 0xc3, (byte) 0xa9, '\n', (byte) 0xe9, '\n'};
        assertThatThrownBy(() -> decode("list.txt", mixed))
                .hasMessageStartingWith("list.txt:2: ")
                .hasMessageContaining("save the file as UTF-8");
    }

    @Test
    void refusesWorkbooksAndBinaryFiles() {
        assertThatThrownBy(() -> decode("a.xlsx", new byte[] {'P', 'K', 3, 4, 20}))
                .hasMessageContaining("save it as CSV");
        assertThatThrownBy(() -> decode("a.jpg", new byte[] {-1, -40, -1, -32, 0, 0, 'J', 'F'}))
                .hasMessage("a.jpg: is not a text file");
    }

    /** The padding moves each letter and line end across the edge of a buffer in turn. */
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
    void aLongFileReadsAsAShortOneDoes(String charset) throws IOException {
        for (int padding = 0; padding < 9; padding++) {
            String text = "x".repeat(padding) + "é€b\r\n".repeat(20_000);
            assertThat(decode("a", text.getBytes(Charset.forName(charset)))).isEqualTo(text.replace("\r", ""));
        }
    }

    @Test
    void utf8FarBehindWindows1252IsStillRefused() {
        byte[] mixed =
                ("a\n\u00e9\n" + "b\n".repeat(50_000) + "\u00c3\u00a9\n").getBytes(Charset.forName("ISO-8859-1"));
        assertThatThrownBy(() -> decode("list.txt", mixed)).hasMessageStartingWith("list.txt:2: the text is not UTF-8");
    }

    @Test
    void aFenceInsideTheTextStays() throws IOException {
        assertThat(decode("a", "```\na\n```\n\nb\n```\n \n".getBytes(UTF_8))).isEqualTo("\na\n```\n\nb\n");
    }

    @Test
    void aLineThatNeverEndsIsRefusedAtItsLimit() throws IOException {
        long[] given = {0};
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return given[0]++ == 1 ? '\n' : 'a';
            }

            @Override
            public int read(byte[] to, int offset, int length) {
                for (int i = 0; i < length; i++) {
                    to[offset + i] = (byte) read();
                }
                return length;
            }
        };
        assertThatThrownBy(() -> Texts.all(TextFile.open("pipe", endless, null, TextKind.LIST)))
                .hasMessageStartingWith("pipe:2: a line has more than 1,000,000 characters");
        assertThat(given[0]).isLessThan(1_100_000);
        assertThat(decode("a", ("a".repeat(1_000_000) + "\r\n").getBytes(UTF_8)))
                .hasSize(1_000_001);
    }

    @Test
    void aFileOrPipePastItsLimitIsRefused(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("rows.csv");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(250_000_001);
        }
        assertThatThrownBy(() -> TextFile.open(file, null, TextKind.DATA))
                .hasMessageStartingWith(file + ": is larger than 250 MB");
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return 0x1a;
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                Arrays.fill(into, offset, offset + length, (byte) read());
                return length;
            }
        };
        assertThatThrownBy(() -> Texts.all(TextFile.open("pipe", endless, null, TextKind.DOCUMENT)))
                .hasMessageStartingWith("pipe: is larger than 64");
    }
}
