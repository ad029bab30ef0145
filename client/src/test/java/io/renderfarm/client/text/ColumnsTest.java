package io.renderfarm.client.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnsTest {
    /** The widths are those of Unicode's East Asian Width property, with marks taking none. */
    @ParameterizedTest
    @CsvSource({"photo,5", "東京.jpg,8", "ＡＢ,4", "ｶﾀ,2", "사진,4", "\u1109\u1161,2", "e\u0301,1", "Ωя,2", "🌅⭐,4", "𠮷,2"})
    void countsColumnsAndNotCharacters(String text, int columns) {
        assertThat(Columns.width(text)).isEqualTo(columns);
    }

    @Test
    void cutsBetweenWholeCharacters() {
        assertThat(Columns.cutEnd("🌅🌅🌅", 4)).isEqualTo("🌅…");
        assertThat(Columns.cutEnd("東京", 4)).isEqualTo("東京");
        assertThat(Columns.cutMiddle("worker-7d9f8-x2k4p", 12)).isEqualTo("worke…-x2k4p");
        assertThat(Columns.cutMiddle("abcde\u0301xy", 5)).isEqualTo("ab…xy");
    }

    @Test
    void wrapsAtSpacesAndInsideAWordThatIsTooLong() {
        assertThat(Columns.wrap("one two 東京東京東 x", 7)).containsExactly("one two", "東京東", "京東 x");
    }
}
