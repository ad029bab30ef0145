package io.renderfarm.client.job.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameNamesTest {
    private static final Path SCENE = Path.of("art", "card.v2.yaml");

    private static DataRow row(String title) {
        return new DataRow(3, "rows.csv:4", Map.of("row", "3", "title", title), null);
    }

    @ParameterizedTest
    @CsvSource({
        ", 1, false, card.v2",
        ", 240, false, frame-0001",
        ", 12000, false, frame-00001",
        ", 1, true, row-0003",
        ", 9, true, row-0003/frame-0001",
        "{title}.{ext}, 1, true, Mars",
        "big/, 9, false, big/frame-0001",
        "{scene}-{title}.JPG, 1, true, card.v2-Mars"
    })
    void namesSortInOrder(String template, int frames, boolean data, String name) throws Exception {
        assertThat(new FrameNames(template, SCENE, frames, data).of(row("Mars")).apply(1))
                .isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource({"../../x, -.-..-x", ".., --", "/etc/a, -etc-a", "C:\\a, C--a", "{row}, {row}", "Tromsø 5.0, Tromsø 5.0"
    })
    void aValueIsNeverAPath(String value, String name) throws Exception {
        assertThat(new FrameNames("{title}", SCENE, 1, true).of(row(value)).apply(1))
                .isEqualTo(name);
    }

    @Test
    void onlyTheTemplateChoosesTheFormat() throws Exception {
        assertThat(new FrameNames("{title}.webp", SCENE, 1, true).extension()).contains("webp");
        assertThat(new FrameNames("{title}", SCENE, 1, true).extension()).isEmpty();
    }

    @Test
    void anEmptyValueAndATemplateThatLeavesTheFolderAreRefused() {
        assertThatThrownBy(() ->
                        new FrameNames("{title}", SCENE, 1, true).of(row("")).apply(1))
                .hasMessage("column 'title': it is empty, and --name needs it");
        assertThatThrownBy(() -> new FrameNames("a/../../{frame}", SCENE, 1, true))
                .hasMessageContaining("reaches outside");
    }
}
