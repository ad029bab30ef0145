package io.renderfarm.server.imaging.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import io.renderfarm.server.imaging.filter.FakeContext;
import io.renderfarm.server.imaging.filter.Samples;
import io.renderfarm.server.imaging.filter.Surface;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.TextAttribute;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextBlockTest {
    private static final double FREE = Double.POSITIVE_INFINITY;

    private static byte[] sans() throws IOException {
        try (InputStream in =
                TextBlockTest.class.getResourceAsStream("/net/sf/jasperreports/fonts/dejavu/DejaVuSans.ttf")) {
            return in.readAllBytes();
        }
    }

    private static TextBlock set(String text, String font, double size, double align, double width, double height)
            throws Exception {
        return TextBlock.set(
                text,
                new FontChoice(List.of(font), 0).load(new FakeContext()),
                new TextBlock.Setting(size, align, 1, 0, width, height, height != FREE, ""));
    }

    /** A line as Java2D lays it out, with HarfBuzz and FreeType. */
    private static Shape java2d(String text) throws Exception {
        try {
            Font font = Font.createFont(Font.TRUETYPE_FONT, new ByteArrayInputStream(sans()))
                    .deriveFont(Map.of(TextAttribute.SIZE, 2048f, TextAttribute.KERNING, TextAttribute.KERNING_ON));
            return new TextLayout(text, font, new FontRenderContext(null, true, true)).getOutline(null);
        } catch (IOException | RuntimeException | LinkageError | InternalError e) {
            return abort("Java2D's font manager, the oracle, needs fontconfig and a system font");
        }
    }

    private static Picture drawn(Shape outline) {
        Rectangle2D bounds = new Area(outline).getBounds2D();
        Surface surface = new Surface(new Rectangle(800, 80));
        surface.fill(
                outline,
                Color.BLACK,
                new AffineTransform(0.025, 0, 0, 0.025, -bounds.getX() / 40, -bounds.getY() / 40));
        return surface.picture();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "AVATAR To Yew, 1907.",
                "Żółć Ελλάς Москва",
                "Cafe\u0301",
                "שלום (עולם) 123",
                "السلام عليكم",
                "Mars המאדים II"
            })
    void lettersKerningJoiningAndOrderMatchJava2d(String text) throws Exception {
        Samples.assertClose(
                drawn(set(text, "sans", 2048, 0, FREE, FREE).outline()),
                drawn(java2d(Normalizer.normalize(text, Normalizer.Form.NFC))),
                64);
    }

    /** At this size every letter of the mono font is 10 pixels wide. */
    private static final double MONO = 10 * 2048 / 1233.0;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            one two three   | 131 | 1
            one two three   | 129 | 2
            one two three   | 69  | 3
            well-kept       | 60  | 2
            unbreakable     | 41  | 3
            a\\n\\nb        | 100 | 3
            ab              | 1   | 2
            """)
    void wrapsAtSpacesHyphensAndOnlyThenInsideWords(String text, double width, int lines) throws Exception {
        assertThat(set(text.replace("\\n", "\r\n"), "mono", MONO, 0, width, FREE)
                        .height())
                .isCloseTo(lines * MONO, within(1e-6));
    }

    @Test
    void alignmentMovesALineByItsSpareWidth() throws Exception {
        double left =
                set("abc ", "mono", MONO, 0, 100, FREE).outline().getBounds2D().getX();
        assertThat(set("abc ", "mono", MONO, 0.5, 100, FREE)
                        .outline()
                        .getBounds2D()
                        .getX())
                .isCloseTo(left + 35, within(0.01));
        assertThat(set("abc ", "mono", MONO, 1, 100, FREE)
                        .outline()
                        .getBounds2D()
                        .getX())
                .isCloseTo(left + 70, within(0.01));
    }

    @Test
    void shrinkingFindsTheLargestSizeThatBreaksNoWord() throws Exception {
        assertThat(set("0123456789", "mono", 99, 0, 100, 500).size()).isBetween(MONO * 0.99, MONO);
        assertThat(set("a\nb", "mono", 99, 0, 500, 50).size()).isBetween(24.8, 25.0);
        assertThat(set("a", "mono", 12, 0, 500, 50).size()).isEqualTo(12);
    }

    @Test
    void aLetterThatAFontLacksComesFromSans() throws Exception {
        assertThat(set("א", "serif", 20, 0, FREE, FREE).width())
                .isEqualTo(set("א", "sans", 20, 0, FREE, FREE).width());
    }

    @Test
    void aLetterThatNoFontHasIsNamed() {
        assertThatThrownBy(() -> set("हिमालय", "sans", 20, 0, FREE, FREE)).hasMessageContaining("has no 'ह' (U+0939)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Donau\u00addampf\u00adschiff | 200 | Donaudampfschiff
            Donau\u00addampf\u00adschiff | 111 | Donaudampf-\\nschiff
            Donau\u00addampf\u00adschiff | 101 | Donau-\\ndampf-\\nschiff
            go 10\u00a0km                | 61  | go\\n10 km
            oui merci !                  | 101 | oui\\nmerci !
            ab\u200bcdef                 | 51  | ab\\ncdef
            """)
    void breaksWhereUnicodeAllowsAndShowsASoftHyphenOnlyThere(String text, double width, String lines)
            throws Exception {
        assertThat(points(set(text, "mono", MONO, 0, width, FREE)))
                .isEqualTo(points(set(lines.replace("\\n", "\n"), "mono", MONO, 0, 999, FREE)));
    }

    static List<Float> points(TextBlock block) {
        List<Float> all = new ArrayList<>();
        float[] segment = new float[6];
        for (PathIterator path = block.outline().getPathIterator(null); !path.isDone(); path.next()) {
            path.currentSegment(segment);
            all.addAll(List.of(segment[0], segment[1]));
        }
        assertThat(all).isNotEmpty();
        return all;
    }

    @ParameterizedTest
    @CsvSource({"fifty, 4", "Ọ̀ṣ, 1", "الفلاني, 0", "عبد الله, 2"})
    void spacingGoesBetweenLettersThatDoNotJoin(String text, int gaps) throws Exception {
        double[] widths = new double[2];
        for (int i = 0; i < 2; i++) {
            TextBlock.Setting setting = new TextBlock.Setting(10, 0, 1, 0.1 + i, FREE, FREE, false, "");
            widths[i] = TextBlock.set(text, FontList.sans(), setting).width();
        }
        assertThat(widths[1] - widths[0]).isCloseTo(10 * gaps, within(1e-6));
    }

    @Test
    void everyNamedFontIsCarriedAndDistinct() throws Exception {
        Set<Rectangle2D> looks = new HashSet<>();
        for (String family : List.of("sans", "serif", "mono", "condensed")) {
            for (String style : List.of("", "-bold", "-italic", "-bold-italic")) {
                looks.add(
                        set("Ham", family + style, 100, 0, FREE, FREE).outline().getBounds2D());
            }
        }
        assertThat(looks).hasSize(16);
    }
}
