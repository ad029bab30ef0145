package io.renderfarm.api.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Format;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SnifferTest {
    private static Optional<Format> sniff(String start) {
        return Sniffer.formatOf(ByteBuffer.wrap(start.getBytes(ISO_8859_1)));
    }

    @Test
    void everyFormatHasARow() {
        assertThat(Format.values())
                .allSatisfy(format -> assertThat(FormatTable.of(format).title()).isNotEmpty());
    }

    @Test
    void knowsEverySizeOfBmpHeader() {
        for (int size : new int[] {12, 16, 40, 52, 56, 64, 108, 124}) {
            assertThat(sniff("BM" + "\n".repeat(12) + (char) size + "\0\0\0")).contains(Format.BMP);
        }
        assertThat(sniff("BMW makes cars, and this is a text")).isEmpty();
    }

    @Test
    void anyBrandInTheBoxCountsAndNoneAfterIt() {
        assertThat(sniff("\0\0\0\030ftypMiHE\0\0\0\0miafheic")).contains(Format.HEIC);
        assertThat(sniff("\0\0\0\030ftypmif1\0\0\0\0miafavif")).contains(Format.AVIF);
        assertThat(sniff("\0\0\0\020ftypisom\0\0\0\0freeheic")).isEmpty();
    }

    @Test
    void svgHasNoSignature() {
        assertThat(sniff("<?xml version='1.0'?><svg>")).contains(Format.SVG);
        assertThat(Sniffer.bySignature(ByteBuffer.wrap("<svg>".getBytes(ISO_8859_1))))
                .isEmpty();
        assertThat(sniff("")).isEmpty();
    }
}
