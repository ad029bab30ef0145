package io.renderfarm.server.imaging.scene;

import static io.renderfarm.server.imaging.filter.Samples.apply;
import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.at;
import static io.renderfarm.server.imaging.filter.Samples.catalogue;
import static io.renderfarm.server.imaging.filter.Samples.drawn;
import static io.renderfarm.server.imaging.filter.Samples.inked;
import static io.renderfarm.server.imaging.filter.Samples.pictureOf;
import static io.renderfarm.server.imaging.filter.Samples.plain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.FakeContext;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SceneDrawingTest {
    private static final int RED = 0xffff0000;
    private static final int GREEN = 0xff00ff00;
    private static final int BLUE = 0xff0000ff;

    private final Scenes scenes = new Scenes(catalogue());
    private final FakeContext context = new FakeContext();

    private Picture draw(int frame, String... layers) throws RenderException {
        return scenes.render(
                "{version: 1, canvas: 100x60, frames: 500, layers: [" + String.join(", ", layers) + "]}",
                frame,
                context,
                note -> {});
    }

    private static Picture java2d(Consumer<Graphics2D> drawing) {
        BufferedImage image = new BufferedImage(100, 60, BufferedImage.TYPE_INT_ARGB);
        Graphics2D graphics = image.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        graphics.setColor(Color.BLACK);
        drawing.accept(graphics);
        return pictureOf(image);
    }

    @Test
    void shapesMatchJava2d() throws Exception {
        assertClose(
                draw(1, "{type: oval, x: 10, y: 5, width: 50, height: 30}"), java2d(g -> g.fillOval(10, 5, 50, 30)), 1);
        assertClose(
                draw(1, "{type: rectangle, x: 10, y: 5, width: 50, height: 30, radius: 8}"),
                java2d(g -> g.fillRoundRect(10, 5, 50, 30, 16, 16)),
                1);
        assertClose(
                draw(1, "{type: arc, width: 50, height: 50, start: 90, sweep: 45, close: pie}"),
                java2d(g -> g.fillArc(0, 0, 50, 50, 0, -45)),
                1);
        assertClose(
                draw(1, "{type: polygon, points: [[5, 5], [90, 20], [30, 50]]}"),
                java2d(g -> g.fillPolygon(new int[] {5, 90, 30}, new int[] {5, 20, 50}, 3)),
                1);
        Picture dashed = java2d(g -> {
            g.setStroke(new BasicStroke(4, BasicStroke.CAP_SQUARE, BasicStroke.JOIN_BEVEL, 4, new float[] {9, 7}, 13));
            g.drawPolyline(new int[] {5, 90, 30}, new int[] {5, 20, 50}, 3);
        });
        assertClose(
                draw(
                        1,
                        "{type: polyline, points: [[5, 5], [90, 20], [30, 50]], stroke-width: 4, cap: square, join: bevel, dash: [9, 7], dash-offset: -3}"),
                dashed,
                1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: line, from: [10, 20], to: [40, 20], stroke-width: 4                              | 10 | 18 | 30 | 4
            type: rectangle, x: 50, y: 30, width: 20, height: 10, anchor: centre                   | 40 | 25 | 20 | 10
            type: rectangle, x: 50, y: 30, width: 20, height: 10, rotate: 90                       | 40 | 30 | 10 | 20
            type: rectangle, x: 50, y: 30, width: 20, height: 10, anchor: southeast, scale: 2      | 10 | 10 | 40 | 20
            type: rectangle, x: 50, y: 30, width: 20, height: 10, scale-x: -1                      | 30 | 30 | 20 | 10
            type: rectangle, x: 50, y: 30, width: 20, height: 10, skew: 45                         | 40 | 30 | 30 | 10
            type: rectangle, x: 50, y: 30, width: 20, height: 10, stroke: red, stroke-width: 6, opacity: 0.5 | 47 | 27 | 26 | 16
            type: group, x: 20, scale: 2, layers: [{type: rectangle, x: 5, y: 5, width: 4, height: 3}] | 30 | 10 | 8 | 6
            type: image, file: a.png, x: 3, y: 4                                                   | 3  | 4  | 20 | 10
            type: image, file: a.png, height: 30                                                   | 0  | 0  | 60 | 30
            type: image, file: a.png, width: 40, height: 40                                        | 0  | 10 | 40 | 20
            type: image, file: a.png, width: 40, height: 40, fit: fill                             | 0  | 0  | 40 | 40
            type: image, file: a.png, x: 20, y: 20, filters: ["pad=5,blue"]                        | 15 | 15 | 30 | 20
            """)
    void aLayerLandsWhereItIsPlaced(String layer, int x, int y, int width, int height) throws Exception {
        context.pictures.put("a.png", plain(20, 10, RED));
        assertThat(inked(draw(1, "{" + layer + "}"), 0)).isEqualTo(new Rectangle(x, y, width, height));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {11: 10, 21: 50}                        | 1=10 11=10 16=30 21=50 400=50
            {1: 0, 11: 80, ease: in}                | 6=20
            {1: 0, 11: 80, ease: out}               | 6=60
            {1: 0, 4: 80, ease: in-out}             | 2=20 3=60
            {1: 0, 11: 80, ease: hold}              | 10=0 11=80
            {1: 0, 11: [80, in], 21: 0}             | 6=20 16=40
            {11: 0, 21: 80, loop: repeat}           | 6=40 20=72 21=0 26=40
            {1: 0, 11: 80, loop: mirror}            | 11=80 13=64 21=0 23=16
            {1: 0, 11: 80}, delay: 5                | 6=0 11=40
            """)
    void keyframesMoveANumber(String keyframes, String expected) throws Exception {
        for (String pair : expected.split(" ", -1)) {
            String[] frameAndX = pair.split("=", -1);
            Picture frame = draw(
                    Integer.parseInt(frameAndX[0]), "{type: rectangle, width: 5, height: 5, x: " + keyframes + "}");
            assertThat(inked(frame, 0)).as(pair).isEqualTo(new Rectangle(Integer.parseInt(frameAndX[1]), 0, 5, 5));
        }
    }

    @Test
    void everyEasingStartsAtOneKeyAndEndsAtTheNext() {
        for (Easing easing : EnumSet.complementOf(EnumSet.of(Easing.HOLD))) {
            assertThat(List.of(Math.abs(easing.apply(0)), Math.abs(easing.apply(1) - 1)))
                    .allMatch(error -> error < 1e-9);
        }
        assertThat(Easing.BACK.apply(0.6)).isGreaterThan(1);
    }

    @Test
    void coloursFadeWithoutPassingThroughBlack() throws Exception {
        String square = "{type: rectangle, width: 100, height: 60, fill: %s}";
        assertThat(at(draw(2, square.formatted("{1: red, 3: blue}")), 0, 0)).isEqualTo(0xff800080);
        assertThat(at(draw(2, square.formatted("{1: red, 3: transparent}")), 0, 0))
                .isEqualTo(0x80ff0000);
        assertClose(
                draw(1, square.formatted("{colours: [red, transparent], angle: 90}")),
                drawn(100, 60, (x, y) -> ((255 - x * 255 / 100) << 24) | 0xff0000),
                3);
    }

    @Test
    void gradientsFitTheirBox() throws Exception {
        String square = "{type: rectangle, width: 100, height: 60, fill: %s}";
        assertClose(
                draw(1, square.formatted("{colours: [black, blue]}")),
                drawn(100, 60, (x, y) -> 0xff000000 | (y * 255 / 60)),
                3);
        Picture radial =
                drawn(100, 60, (x, y) -> 0xff000000 | (int) Math.min(255, 255 * Math.hypot(x / 100.0, y / 60.0)));
        assertClose(
                draw(1, square.formatted("{gradient: radial, colours: [black, blue], centre: [0, 0], radius: 1}")),
                radial,
                3);
        Picture halves = draw(1, square.formatted("{colours: [red, red, blue, blue], stops: [0, 0.5, 0.5, 1]}"));
        assertThat(List.of(at(halves, 0, 28), at(halves, 0, 31))).containsExactly(RED, BLUE);
    }

    @Test
    void aGroupFadesAsOneAndABlendMixesWithWhatIsBeneath() throws Exception {
        String square = "{type: rectangle, width: 9, height: 9, fill: %s}";
        assertThat(at(
                        draw(
                                1,
                                "{type: group, opacity: 0.5, layers: [" + square.formatted("red") + ", "
                                        + square.formatted("blue") + "]}"),
                        4,
                        4))
                .isEqualTo(0x800000ff);
        assertThat(at(draw(1, square.formatted("yellow"), square.formatted("cyan, blend: multiply")), 4, 4))
                .isEqualTo(GREEN);
    }

    @Test
    void aBlurSpreadsBeyondItsLayerAndInFromOutsideTheCanvas() throws Exception {
        String square = "{type: rectangle, x: %d, y: 20, width: 20, height: 20, fill: red%s}";
        Picture expected = apply("blur=3", draw(1, square.formatted(40, "")));
        assertClose(draw(1, square.formatted(40, ", filters: [blur=3]")), expected, 0);
        assertClose(draw(4, square.formatted(40, ", filters: [{blur: {1: 0, 7: 6}}]")), expected, 0);
        assertThat(at(draw(1, square.formatted(-21, ", filters: [blur=3]")), 0, 30))
                .isEqualTo(at(expected, 61, 30));
    }

    private List<Integer> cornerOfFrames(int count, String layer) throws RenderException {
        List<Integer> seen = new ArrayList<>();
        for (int frame = 1; frame <= count; frame++) {
            seen.add(at(draw(frame, layer), 0, 0));
        }
        return seen;
    }

    @Test
    void sequencesSheetsAndSpansKeepTime() throws Exception {
        context.pictures.put("r.png", plain(2, 2, RED));
        context.pictures.put("b.png", plain(2, 2, BLUE));
        context.pictures.put("sheet.png", drawn(4, 4, (x, y) -> new int[] {RED, GREEN, BLUE, -1}[y / 2 * 2 + x / 2]));
        assertThat(cornerOfFrames(5, "{type: image, sequence: [{file: r.png, hold: 2}, b.png]}"))
                .containsExactly(RED, RED, BLUE, RED, RED);
        assertThat(cornerOfFrames(3, "{type: image, sequence: [r.png, b.png], loop: no}"))
                .containsExactly(RED, BLUE, BLUE);
        assertThat(cornerOfFrames(9, "{type: image, file: sheet.png, sheet: [2, 2], hold: 2}"))
                .containsExactly(RED, RED, GREEN, GREEN, BLUE, BLUE, -1, -1, RED);
        assertThat(cornerOfFrames(3, "{type: image, file: sheet.png, sheet: [2, 2], cell: {1: 3, 3: 1}}"))
                .containsExactly(BLUE, GREEN, RED);
        assertThat(cornerOfFrames(4, "{type: image, file: r.png, show: 2-3}")).containsExactly(0, RED, RED, 0);
        assertThat(cornerOfFrames(1, "{type: image, file: sheet.png, source: [2, 0, 1, 1], width: 30}"))
                .containsExactly(GREEN);
        assertThatThrownBy(() -> draw(1, "{type: image, file: sheet.png, sheet: [3, 1]}"))
                .hasMessageContaining("scene:1: a 4x4 picture does not divide into 3 columns");
    }

    @Test
    void coverCutsByGravityAndScalingDownDoesNotAlias() throws Exception {
        context.pictures.put("a.png", drawn(80, 20, (x, y) -> x < 50 ? RED : BLUE));
        assertClose(
                draw(1, "{type: image, file: a.png, width: 10, height: 10, fit: cover, gravity: east}"),
                drawn(100, 60, (x, y) -> x < 10 && y < 10 ? BLUE : 0),
                0);
        context.pictures.put("checks.png", drawn(300, 300, (x, y) -> (x + y) % 2 == 0 ? -1 : 0xff000000));
        Picture turned =
                draw(1, "{type: image, file: checks.png, x: 50, y: 30, anchor: centre, scale: 0.17, rotate: 10}");
        assertClose(apply("crop=40,20,20,20", turned), plain(20, 20, 0xff808080), 3);
    }

    @Test
    void variablesFillTextFilesAndColoursAndStayText() throws Exception {
        context.pictures.put("art/mars.png", plain(5, 5, RED));
        context.variables.putAll(Map.of("planet", "mars", "ink", "blue", "note", "{ink}: [*]"));
        Picture filled = draw(
                7,
                "{type: image, file: 'art/{planet}.png'}",
                "{type: text, text: '{note} {frame}', size: 14, fill: '{ink}'}");
        assertClose(
                filled,
                draw(
                        1,
                        "{type: image, file: art/mars.png}",
                        "{type: text, text: '{{ink}}: [*] 7', size: 14, fill: blue}"),
                0);
        assertThat(filled.argb()).contains(RED, BLUE);
        assertThatThrownBy(() -> draw(1, "{type: oval, width: 1, height: 1, fill: '{planet}'}"))
                .isInstanceOf(RenderException.class)
                .hasMessageContaining("'mars' is not a colour");
    }

    @Test
    void textShrinksIntoItsBoxAndIsAlignedThere() throws Exception {
        Rectangle ink = inked(
                draw(
                        1,
                        "{type: text, text: HHHHHHHH, x: 10, y: 10, width: 80, height: 40, size: 90, shrink: yes, align: centre, valign: middle}"),
                0);
        assertThat(ink.width).isBetween(76, 80);
        assertThat(ink.getCenterX()).isBetween(49.0, 51.0);
        assertThat(ink.getCenterY()).isBetween(29.0, 31.0);
    }

    @Test
    void onlyAnOpaqueFrameSaysThatItHasNoAlpha() throws Exception {
        assertThat(scenes.render("{version: 1, canvas: 2x2, background: '001122'}", 1, context, note -> {}))
                .satisfies(frame -> {
                    assertThat(frame.argb()).containsOnly(0xff001122);
                    assertThat(frame.hasAlpha()).isFalse();
                });
        assertThat(draw(1).hasAlpha()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "scale: 0",
                "scale: 1000, scale-x: 1000, opacity: 0.5",
                "x: -1000000, filters: [blur=1000]",
                "scale: 1000, filters: [blur=2]",
                "scale-y: 0.00001, rotate: 3"
            })
    void extremePlacementsDrawWithinBounds(String placement) throws Exception {
        context.pictures.put("a.png", plain(2, 1, RED));
        assertThat(draw(1, "{type: oval, width: 500, height: 50, stroke: red, dash: [0, 1], " + placement + "}")
                        .size())
                .isEqualTo(new Size(100, 60));
    }

    @Test
    void aFilterThatWouldBlowALayerUpIsRefused() {
        assertThatThrownBy(() -> draw(1, "{type: oval, width: 5, height: 5, filters: [resize=90000]}"))
                .isInstanceOfSatisfying(
                        RenderException.class, e -> assertThat(e.kind()).isEqualTo(Cause.TOO_LARGE));
    }
}
