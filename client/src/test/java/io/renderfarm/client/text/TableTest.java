package io.renderfarm.client.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private static List<Table.Row> parse(String text) throws IOException {
        return Texts.rows(TextLines.of("t.csv", text), "source");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "source,unit_price\n\"a,1.jpg\",007\nb.jpg,=1+1\n",
                "source;unit price\na,1.jpg;007\nb.jpg;=1+1",
                "sep=;\nSource;Unit-Price\na,1.jpg;007\nb.jpg;=1+1\n",
                "SOURCE\tUNIT PRICE\na,1.jpg\t007\nb.jpg\t=1+1\n",
                "Spring catalogue, final, really,,\n\n Source , Unit  price ,\n \"a,1.jpg\" , 007 ,\n,,\n\nb.jpg,=1+1,\n",
                ",unit_price,source\n,007,\"a,1.jpg\"\n,unit_price,source\n,=1+1,b.jpg\n"
            })
    void readsTheSameRowsHoweverTheyWereSaved(String text) throws IOException {
        assertThat(parse(text))
                .extracting(row -> row.get("source") + "|" + row.get("Unit price"))
                .containsExactly("a,1.jpg|007", "b.jpg|=1+1");
    }

    @Test
    void aSingleColumnNeedsNoQuotesAroundCommas() throws IOException {
        assertThat(parse("source\nOslo, Norway.jpg\n\"b.jpg\"\n"))
                .extracting(row -> row.get("source"))
                .containsExactly("Oslo, Norway.jpg", "b.jpg");
    }

    @Test
    void rowsKnowTheirLinesPastTitlesBlanksAndValuesOfSeveralLines() throws IOException {
        assertThat(parse("title\nsource,text\na,\"one\ntwo\"\n\nb,x\n"))
                .extracting(Table.Row::line)
                .containsExactly(3, 6);
    }

    @Test
    void namesTheLineAndTheCauseOfWhatItCannotRead() {
        assertThatThrownBy(() -> parse("title\nsoruce,group\na,1"))
                .hasMessageStartingWith("t.csv:2: the header has no column 'source'")
                .hasMessageContaining("soruce");
        assertThatThrownBy(() -> parse("source,Source\na,b")).hasMessageContaining("two columns 'source'");
        assertThatThrownBy(() -> parse("source,group\na,1\n\"b,1\nc,2"))
                .hasMessageStartingWith("t.csv:3: a quoted value");
        assertThatThrownBy(() -> parse("\n \n")).hasMessage("t.csv: is empty");
    }

    @Test
    void anOpenQuoteSwallowsNoMoreThanOneRowsLimit() {
        assertThatThrownBy(() -> parse("source,group\na,1\n\"b,1\n" + "c,2\n".repeat(300_000)))
                .hasMessageStartingWith("t.csv:3: the row has more than 1,000,000 characters");
    }

    @Test
    void rowsOfTheGreatestLengthMayFollowEachOther() throws IOException {
        assertThat(parse("source,x\n" + ("a," + "x".repeat(999_998) + "\n").repeat(3)))
                .hasSize(3);
    }

    @Test
    void onlyAValueThatIsUsedHasALimit() throws IOException {
        Table.Row row = parse("source,text\n" + "a".repeat(32_767) + "," + "b c".repeat(11_000))
                .get(0);
        assertThat(row.get("source")).hasSize(32_767);
        assertThatThrownBy(() -> row.get("text"))
                .hasMessageStartingWith(
                        "t.csv:2: the value in column 'text' has 33,000 characters, and may have 32,767")
                .message()
                .hasSizeLessThan(300);
    }
}
