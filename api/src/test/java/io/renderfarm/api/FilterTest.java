package io.renderfarm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FilterTest {
    @Test
    void readsANameAlone() {
        assertThat(Filter.parse("flip")).isEqualTo(Filter.of("flip"));
    }

    @Test
    void splitsArgumentsAtCommasAndTrimsThem() {
        assertThat(Filter.parse("resize=800x600, cover ,enlarge=no"))
                .isEqualTo(Filter.of("resize", "800x600", "cover", "enlarge=no"));
    }

    @Test
    void quotesProtectCommasSpacesAndQuotes() {
        assertThat(Filter.parse("text=\" a, \"\"b\"\" \",font=\"x,y.ttf\",5\" disk"))
                .isEqualTo(Filter.of("text", " a, \"b\" ", "font=x,y.ttf", "5\" disk"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "=3", "text=\"open", "text=\"a\"b"})
    void refusesWhatItCannotRead(String text) {
        assertThatThrownBy(() -> Filter.parse(text)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void anyArgumentsSurviveBeingWrittenAndRead() {
        Random random = new Random(7);
        String alphabet = "ab=, \"\n\\é";
        for (int i = 0; i < 5_000; i++) {
            List<String> arguments = Stream.generate(() -> random.ints(random.nextInt(6), 0, alphabet.length())
                            .mapToObj(at -> alphabet.substring(at, at + 1))
                            .collect(Collectors.joining()))
                    .limit(random.nextInt(4))
                    .toList();
            Filter filter = new Filter("f", arguments);
            assertThat(Filter.parse(filter.toString())).isEqualTo(filter);
        }
    }
}
