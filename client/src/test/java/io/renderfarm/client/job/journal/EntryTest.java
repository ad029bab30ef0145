package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntryTest {
    private static String withCheck(String fields) {
        CRC32 check = new CRC32();
        check.update(fields.getBytes(UTF_8));
        return "%08x %s".formatted(check.getValue(), fields);
    }

    @Test
    void readsALineAsTheManualDescribesIt() {
        assertThat(Entry.parse(withCheck("00000000000000ff 3 5000 a b/100%25.png")))
                .isEqualTo(new Entry(255, 3, 5000, "a b/100%.png", Details.NONE, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"xyz 1 1 a", "0123456789abcdef0 1 1 a", "1  1 a", "1 1 99999999999999999999 a"})
    void aLineThatPassesItsCheckButHoldsNoNumbersIsDamaged(String fields) {
        assertThat(Entry.parse(withCheck(fields))).isNull();
    }
}
