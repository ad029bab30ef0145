package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static final String TEXT = "café.jpg\n€ 5.png\n";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void dropsTheByteOrderMark(String charset) throws IOException {
        assertThat(TextFile.decode("a", ("\uFEFF" + TEXT).getBytes(Charset.forName(charset))))
                .isEqualTo(TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void findsTheEncodingWithoutAMark(String charset) throws IOException {
        assertThat(TextFile.decode("a", TEXT.getBytes(Charset.forName(charset))))
                .isEqualTo(TEXT);
    }

    @Test
    void everyLineEndBecomesALineFeed() throws IOException {
        assertThat(TextFile.decode("a", "a\r\nb\rc\n".getBytes(UTF_8))).isEqualTo("a\nb\nc\n");
    }

    @Test
    void dropsAMarkdownFenceAndKeepsTheLineNumbers() throws IOException {
        assertThat(TextFile.decode("a", "```csv\na\n```\n".getBytes(UTF_8))).isEqualTo("\na\n");
    }

    @Test
    void refusesAFileOfTwoEncodingsAtTheLineWhereItChanges() {
        byte[] mixed = {(byte) 0xc3, (byte) 0xa9, '\n', (byte) 0xe9, '\n'};
        assertThatThrownBy(() -> TextFile.decode("list.txt", mixed))
                .hasMessageStartingWith("list.txt:2: ")
                .hasMessageContaining("save the file as UTF-8");
    }

    @Test
    void refusesWorkbooksAndBinaryFiles() {
        assertThatThrownBy(() -> TextFile.decode("a.xlsx", new byte[] {'P', 'K', 3, 4, 20}))
                .hasMessageContaining("save it as CSV");
        assertThatThrownBy(() -> TextFile.decode("a.jpg", new byte[] {-1, -40, -1, -32, 0, 0, 'J', 'F'}))
                .hasMessage("a.jpg: is not a text file");
    }
}
