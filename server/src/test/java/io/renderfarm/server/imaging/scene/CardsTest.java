package io.renderfarm.server.imaging.scene;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.server.imaging.filter.FakeContext;
import io.renderfarm.server.imaging.filter.Samples;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.testkit.OutsideTool;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What cards that go to print need of a scene: units, QR codes, missing photos and text that does not fit. */
class CardsTest {
    private static final int RED = 0xffff0000;
    private static final int BLUE = 0xff0000ff;

    private final Scenes scenes = new Scenes(Samples.catalogue());
    private final FakeContext context = new FakeContext();
    private final List<String> notes = new ArrayList<>();

    private Picture draw(String settings, String layers) throws Exception {
        return scenes.render(
                "{version: 1, background: white, " + settings + ", layers: [" + layers + "]}", 1, context, notes::add);
    }

    @ParameterizedTest
    @CsvSource({
        "A4, 300, 2480, 3508, 595.276, 841.890",
        "letter landscape, 100, 1100, 850, 792, 612",
        "90x55mm, 300, 1063, 650, 255.118, 155.906",
        "3.5in x 2in, 600, 2100, 1200, 252, 144",
        "21cm x 842pt, 72, 595, 842, 595.276, 842",
        "300pxx150px, 150, 300, 150, 144, 72"
    })
    void aCanvasHasWholePixelsAndItsPageTheExactSize(
            String canvas, int dpi, int width, int height, double across, double down) throws Exception {
        SceneInfo info = scenes.check("a", "{version: 1, canvas: " + canvas + ", dpi: " + dpi + "}");
        assertThat(List.of(info.width(), info.height())).containsExactly(width, height);
        assertThat(info.page().width()).isCloseTo(across, within(0.001));
        assertThat(info.page().height()).isCloseTo(down, within(0.001));
    }

    @Test
    void everyTimeTakesSeconds() throws Exception {
        String scene = """
                {version: 1, canvas: 40x9, fps: 4, frames: %s, layers: [
                  {type: oval, width: 5, height: 5, x: {%s: 0, %s: 30}, delay: %s, show: %s},
                  {type: text, text: 2s, size: 8, show: %s}]}""";
        String inSeconds = scene.formatted("3s", "0s", "1.5s", "0.25s", "0.5s-2s", "2s-");
        String inFrames = scene.formatted("12", "1", "7", "1", "3-8", "9-");
        assertThat(scenes.check("a", inSeconds).frames()).isEqualTo(12);
        for (int frame = 1; frame <= 12; frame++) {
            assertThat(scenes.render(inSeconds, frame, context, notes::add).argb())
                    .isEqualTo(
                            scenes.render(inFrames, frame, context, notes::add).argb());
        }
    }

    @Test
    void linesThatAreEmptyOnceFilledInCanBeDroppedAndAGapThatWasMeantStays() throws Exception {
        context.variables.putAll(Map.of("name", "Ann", "company", " ", "city", "Lowmoor"));
        assertThat(draw(
                                "canvas: 90x60",
                                "{type: text, size: 9, text: \"{name}\\n{company}\\n\\n{city}\", drop-empty-lines: yes}")
                        .argb())
                .isEqualTo(draw("canvas: 90x60", "{type: text, size: 9, text: \"Ann\\n\\nLowmoor\"}")
                        .argb());
    }

    @Test
    void aFontForTheWebIsRefusedByName() {
        context.files.put("web.woff2", "wOF2 and so on".getBytes(UTF_8));
        assertThatThrownBy(() -> draw("canvas: 9x9", "{type: text, text: a, font: web.woff2}"))
                .hasMessageContainingAll("web.woff2 is a WOFF", ".ttf");
    }

    @Test
    void aSceneThatIsTooLongIsRefusedUnread() {
        assertThatThrownBy(() -> scenes.check("a.yaml", "version: " + "x".repeat(20_000_000)))
                .hasMessage("a.yaml: the scene has more than 16,000,000 characters, which is the most");
    }

    @Test
    void everyLengthTakesUnits() throws Exception {
        String layers = """
                {type: rectangle, x: {1: %1$s, 9: 0}, y: %1$s, width: %2$s, height: %2$s, radius: %1$s, stroke: red,
                  stroke-width: %1$s, dash: [%2$s, %1$s], dash-offset: %1$s},
                {type: line, from: [%1$s, %2$s], to: [%2$s, %2$s]},
                {type: group, layers: [{type: text, text: Ag, size: %2$s, x: %2$s}]}""";
        assertThat(draw("canvas: 1x1in, dpi: 144", layers.formatted("4pt", "12.7 mm"))
                        .argb())
                .isEqualTo(draw("canvas: 144x144", layers.formatted("8", "72")).argb());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://example.org/g/17 | width: 70
            https://example.org/g/17 | width: 111.3, x: 3.4, y: 7.7
            Łucja Żółć 王小岚         | width: 251, correction: H
            0012345                  | width: 100, scale: 1.77, rotate: 90, x: 250.5
            """)
    void aQrCodeHasOnlyBlackAndWhitePixelsAndIsReadBack(String text, String place, @TempDir Path folder)
            throws Exception {
        context.variables.put("link", text);
        Picture picture = draw("canvas: 260x260", "{type: qr, text: '{link}', " + place + "}");
        assertThat(Arrays.stream(picture.argb()).distinct()).containsExactlyInAnyOrder(0xff000000, 0xffffffff);
        ImageIO.write(picture.asImage(), "png", folder.resolve("qr.png").toFile());
        assertThat(OutsideTool.runLine(folder, "zbarimg --quiet --raw --nodbus qr.png")
                        .strip())
                .isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            type: qr, text: '{v}', width: 99         | ``    | column 'v': a QR code needs some text
            type: qr, text: '{v}', width: 28         | a     | column 'v': the QR code has 29 squares a side
            type: text, text: a, fill: '{v}'         | rde   | column 'v':
            type: text, text: a, language: '{v}'     | ja jp | column 'v': language must be a tag
            type: text, text: '{other} {v}'          | 富     | column 'v': the font has no '富'
            """)
    void aRowsFaultNamesItsColumn(String layer, String value, String message) {
        context.variables.put("v", value);
        context.variables.put("other", "fine");
        assertThatThrownBy(() -> draw("canvas: 99x99", "{" + layer + "}")).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            optional: yes      | red.png  | ffff0000 |
            optional: yes      | ''       | ffffffff |
            optional: yes      | nope.png | ffffffff | the layer was left out
            stand-in: blue.png | red.png  | ffff0000 |
            stand-in: blue.png | ''       | ff0000ff |
            stand-in: blue.png | nope.png | ff0000ff | its stand-in was drawn
            """)
    void aMissingPictureIsLeftOutOrReplaced(String keys, String photo, String colour, String note) throws Exception {
        context.pictures.put("red.png", new Picture(1, 1, new int[] {RED}, false));
        context.pictures.put("blue.png", new Picture(1, 1, new int[] {BLUE}, false));
        context.variables.put("photo", photo);
        assertThat(draw("canvas: 1x1", "{type: image, file: '{photo}', " + keys + "}")
                        .argb())
                .containsExactly(Integer.parseUnsignedInt(colour, 16));
        assertThat(notes)
                .isEqualTo(
                        note == null
                                ? List.of()
                                : List.of("scene:1: column 'photo': there is no such picture, so " + note));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Ada Vale          | width: 100, height: 40              | overflows its box;
            Ada Vale          | width: 100, height: 40, shrink: yes |
            Ada               | width: 100, height: 36              |
            Jiří              | x: 0                                |
            Featherstonehaugh | width: 190                          | overflows its box's width
            Featherstonehaugh | x: 1                                | overflows the canvas
            """)
    void textThatDoesNotFitGetsANote(String name, String box, String note) throws Exception {
        context.variables.put("name", name);
        draw("canvas: 200x200", "{type: text, text: '{name}', " + box + "}");
        assertThat(notes)
                .hasSize(note == null ? 0 : 1)
                .allMatch(each -> each.startsWith("scene:1: the text layer '{name}' " + note));
    }
}
