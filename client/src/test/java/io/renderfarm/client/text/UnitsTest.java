package io.renderfarm.client.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.internal.text.Quantities;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UnitsTest {
    @Test
    void readsQuantitiesWithTheirUnits() {
        assertThat(Units.parseDuration("90")).hasSeconds(90);
        assertThat(Units.parseDuration("1.5h")).hasMinutes(90);
        assertThat(Units.parseDuration("250ms")).hasMillis(250);
        assertThat(Quantities.parseBytes("2 GB")).isEqualTo(2_000_000_000L);
        assertThat(Quantities.parseBytes("512m")).isEqualTo(536_870_912L);
        assertThat(Units.parsePixels("200MP")).isEqualTo(200_000_000L);
        assertThatThrownBy(() -> Units.parseDuration("-1s")).hasMessageContaining("not a duration");
        assertThatThrownBy(() -> Quantities.parseBytes("99999999999TB")).hasMessageContaining("too large");
    }

    @Test
    void writesQuantitiesForPeople() {
        assertThat(Stream.of(0L, 999L, 1_500L, 999_999L).map(Units::bytes))
                .containsExactly("0 B", "999 B", "1.5 kB", "1.0 MB");
        assertThat(Stream.of(420L, 42_000L, 185_000L, 7_800_000L)
                        .map(Duration::ofMillis)
                        .map(Units::duration))
                .containsExactly("0.4 s", "42 s", "3 min 5 s", "2 h 10 min");
        assertThat(Stream.of(1L, 100_000L, 1_234_567L).map(n -> Units.count(n, "image")))
                .containsExactly("1 image", "100,000 images", "1,234,567 images");
    }

    @Test
    void aLogLineCannotSteerTheTerminalOrForgeAnother() {
        ByteArrayOutputStream terminal = new ByteArrayOutputStream();
        new LogStream(new PrintStream(terminal)).println("é\u001b[2J\nINFO\u009b\u202e");
        assertThat(terminal.toString(UTF_8).strip()).isEqualTo("é\\x1b[2J\\x0aINFO\\x9b\\" + "u202e");
    }
}
