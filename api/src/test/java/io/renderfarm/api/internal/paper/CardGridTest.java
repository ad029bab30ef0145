package io.renderfarm.api.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CardGridTest {
    @ParameterizedTest
    @CsvSource({
        "90x55mm, A4, false, 2 by 5 on 210.0 x 297.0 mm",
        "55x90mm, A4, true, 5 by 2 on 297.0 x 210.0 mm",
        "A5, A4, false, 2 by 1 on 297.0 x 210.0 mm",
        "A6, a4, false, 2 by 2 on 210.0 x 297.0 mm",
        "A6, A4, true, 2 by 1 on 297.0 x 210.0 mm",
        "3.5x2in, letter, false, 3 by 4 on 279.4 x 215.9 mm",
        "B5 landscape, 32x45cm, false, 1 by 2 on 320.0 x 450.0 mm"
    })
    void asManyAsFitOnTheSheetOrOnItTurned(String card, String paper, boolean marks, String layout) throws IOException {
        PaperSize size = PaperSize.parse(card);
        CardGrid grid = CardGrid.of(size.width(), size.height(), PaperSize.parse(paper), marks);
        assertThat(grid.columns() + " by " + grid.rows() + " on " + grid.sheet())
                .isEqualTo(layout);
    }
}
