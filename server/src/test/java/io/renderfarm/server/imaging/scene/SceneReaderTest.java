package io.renderfarm.server.imaging.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.server.imaging.filter.FakeContext;
import io.renderfarm.server.imaging.filter.Samples;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SceneReaderTest {
    private final Scenes scenes = new Scenes(Samples.catalogue());

    @Test
    void listsWhatASceneNeeds() throws Exception {
        SceneInfo info = scenes.check("card.yaml", """
                version: 1
                canvas: 640x360
                frames: 48
                fps: 12.5
                background: "{paper}"
                define:
                  - &title {type: text, font: fonts/title.ttf, text: unused}
                layers:
                  - {type: image, file: "art/{photo}", filters: ["overlay=logo.png,north"]}
                  - {type: image, sequence: [a.png, b.png, a.png]}
                  - {<<: *title, text: "{Product name} {frame} {{literal}}"}
                """);
        List<Asset> assets = List.of(
                new Asset("logo.png", true),
                new Asset("art/{photo}", true),
                new Asset("a.png", true),
                new Asset("b.png", true),
                new Asset("fonts/title.ttf", false));
        assertThat(info)
                .isEqualTo(new SceneInfo(
                        640,
                        360,
                        48,
                        12.5,
                        assets,
                        List.of("paper", "photo", "Product name"),
                        new PageSize(480, 270, 96)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            type: oval; widht: 5                          | 5 | a layer of type oval has no key 'widht'; did you mean 'width'?
            type: circle                                  | 4 | type must be one of image, text, qr, line, polyline, polygon, rectangle, oval, arc, group
            x: 5                                          | 4 | a layer needs a type
            type: oval; width: 5                          | 4 | 'height' is missing
            type: text; text: a; x: 1; x: 2               | 7 | 'x' is given twice
            type: text; text: a; opacity: 50              | 6 | opacity must be a number from 0 to 1, not '50'
            type: text; text: a; fill: #fff               | 6 | fill has no value; put a value that starts with # in quotes
            type: text; text: {name}                      | 5 | text must be a single value; put text that starts with { or [ in quotes
            type: text; text: a; fill: {accent}           | 6 | put a variable in quotes
            type: text; text: a; fill: {1: red, 9: rde}   | 6 | fill must be a colour
            type: text; text: a; x: {start: 1}            | 6 | the keyframes of x take frame numbers, ease and loop
            type: text; text: a; x: {1: 0, ease: soft}    | 6 | ease must be one of linear, in, out, in-out
            type: text; text: a; shrink: yes              | 6 | shrink needs a width and a height
            type: text; text: 富                           | 5 | the font has no '富'
            type: text; text: a; show: 9-2                | 6 | show must be frames such as 10-20
            type: text; text: a; filters: [blurr=2]       | 6 | there is no filter 'blurr'; did you mean 'blur'?
            type: text; text: a; filters: [pad=2,white]   | 6 | there is no filter 'white'; 'renderfarm filters' lists them; inside [ ], a filter with commas needs quotes
            type: text; text: a; filters: [{blur: {1: -1}}] | 6 | filter 'blur=-1': sigma must be
            type: text; text: a; fill: {colours: [red]}   | 6 | colours must be a list of 2 to 64 colours
            type: line; from: [1]; to: [2, 2]             | 5 | from must be given as [x, y]
            type: text; text: a; x: 5km                   | 6 | x must be a number from -1000000 to 1000000, in pixels, or as much in mm
            type: text; text: a; rotate: 5mm              | 6 | rotate must be a number
            type: text; text: a; weight: heavy            | 6 | weight must be a whole number from 1 to 1000
            type: qr; text: a                             | 4 | 'width' is missing
            type: image                                   | 4 | an image layer needs either 'file' or 'sequence'
            type: image; file: "{frame}.png"              | 5 | a file's name cannot hold {frame}
            type: image; file: a.png; sheet: [2, 2]; cell: 5 | 7 | cell must be a number from 1 to 4
            type: image; file: a: b                       | 5 | this is not valid YAML
            """)
    void aWrongLayerIsRefusedWithItsLine(String layer, int line, String message) {
        String text = "version: 1\ncanvas: 10x10\nlayers:\n  - " + layer.replace("; ", "\n    ") + "\n";
        assertThatThrownBy(() -> scenes.check("a.yaml", text))
                .isInstanceOf(RenderException.class)
                .hasMessageStartingWith("a.yaml:" + line + ": ")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                       | the scene is empty
            just words                                               | a scene must be keys with values
            {canvas: 5x5}                                            | a scene starts with 'version: 1'
            {version: 2, lights: 3}                                  | the scene needs a newer one
            {version: 1, canvas: 5}                                  | canvas must be WxH
            {version: 1, canvas: 5x5, layer: []}                     | did you mean 'layers'?
            {version: 1, canvas: 5x5, layers: &a [{type: group, layers: *a}]} | nested more than 32 deep
            &a {version: 1, <<: *a}                                  | merges a mapping into itself
            """)
    void aWrongSceneIsRefused(String text, String message) {
        assertThatThrownBy(() -> scenes.check("a.yaml", text))
                .isInstanceOf(RenderException.class)
                .hasMessageStartingWith("a.yaml")
                .hasMessageContaining(message);
    }

    @Test
    void aliasesAndBracketsCannotMultiplyWithoutBound() {
        StringBuilder text = new StringBuilder("version: 1\ncanvas: 5x5\ndefine:\n  - &g0 {type: group, layers: []}\n");
        for (int i = 1; i < 30; i++) {
            text.append("  - &g%d {type: group, layers: [*g%d, *g%<d]}\n".formatted(i, i - 1));
        }
        assertThatThrownBy(() -> scenes.check("a.yaml", text + "layers: [*g29]"))
                .hasMessageContaining("more than 50000 layers");
        assertThatThrownBy(() -> scenes.check("a.yaml", "[".repeat(20_000))).isInstanceOf(RenderException.class);
    }

    @Test
    void aFrameBeyondTheSceneIsRefused() {
        assertThatThrownBy(
                        () -> scenes.render("{version: 1, canvas: 5x5, frames: 3}", 4, new FakeContext(), note -> {}))
                .hasMessage("the scene has frames 1 to 3, not 4");
    }
}
