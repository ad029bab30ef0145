package io.renderfarm.api.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EncoderSettingsTest {
    @Test
    void theFingerprintIsTheOneInReleasedJournals() {
        EncoderSettings all = EncoderSettings.DEFAULT
                .with(EncoderOption.QUALITY, EncoderOption.QUALITY.parse("70"))
                .with(EncoderOption.BACKGROUND, EncoderOption.BACKGROUND.parse("#000102"))
                .with(EncoderOption.KEEP_METADATA, 1);
        assertThat(EncoderSettings.DEFAULT.fingerprint()).isEqualTo("null null false");
        assertThat(all.fingerprint()).isEqualTo("70 258 true");
        assertThat(all.with(EncoderOption.KEEP_METADATA, 0).fingerprint()).isEqualTo("70 258 false");
    }

    @Test
    void everyOptionChangesTheFingerprintInItsOwnWay() {
        assertThat(Stream.of(EncoderOption.values())
                        .map(option -> EncoderSettings.DEFAULT.with(option, 1).fingerprint()))
                .doesNotHaveDuplicates()
                .doesNotContain(EncoderSettings.DEFAULT.fingerprint());
    }
}
