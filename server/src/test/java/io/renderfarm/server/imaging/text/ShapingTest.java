package io.renderfarm.server.imaging.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.server.imaging.Renderer;
import io.renderfarm.server.imaging.filter.Samples;
import io.renderfarm.server.imaging.filter.Surface;
import io.renderfarm.testkit.OutsideTool;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares our pixels with those of hb-view, which has the system's HarfBuzz and draws with Cairo. */
class ShapingTest {
    private static final double FREE = Double.POSITIVE_INFINITY;
    private static final int SIZE = 128;
    private static final int MARGIN = 100;

    @TempDir
    Path folder;

    /** Where libvips is installed, it brings another HarfBuzz into the process, as it does in a worker. */
    @BeforeAll
    static void loadLibvips() {
        var unused = new Renderer(Engine.AUTO, Limits.DEFAULT, Samples.catalogue());
    }

    private static TextBlock set(String text, FontList fonts, double width, String language) throws Exception {
        return TextBlock.set(text, fonts, new TextBlock.Setting(SIZE, 0, 1, 0, width, FREE, false, language));
    }

    private BufferedImage hbView(String text, String file, String... options) throws Exception {
        Files.writeString(folder.resolve("text"), text);
        List<String> words = new ArrayList<>(OutsideTool.command("hb-view"));
        words.addAll(List.of(options));
        words.addAll(List.of("--font-size=" + SIZE, "--margin=" + MARGIN, "--text-file=text", "--output-file=hb.png"));
        words.addAll(List.of(
                "--font-funcs=ot",
                "--font-extents=" + SIZE + ",0,0",
                DebianFonts.file(file).toString()));
        ProcessBuilder hbView = new ProcessBuilder(words).directory(folder.toFile());
        // Through FreeType: by its own drawing, hb-view 6 clips tall glyphs and leaves out bitmaps.
        hbView.environment().put("HB_DRAW", "0");
        assertThat(hbView.redirectError(ProcessBuilder.Redirect.INHERIT).start().waitFor())
                .isZero();
        BufferedImage stored = ImageIO.read(folder.resolve("hb.png").toFile());
        // Reading a gray picture's pixels one by one would change their gamma; drawing it does not.
        BufferedImage picture = new BufferedImage(stored.getWidth(), stored.getHeight(), BufferedImage.TYPE_INT_RGB);
        picture.getGraphics().drawImage(stored, 0, 0, null);
        return picture;
    }

    /** No pixel may be far outside the range of those around it in the other picture: Cairo rounds positions. */
    private static void assertDrawnAs(TextBlock block, FontList fonts, BufferedImage expected) {
        FontFace face = fonts.first();
        AffineTransform place = AffineTransform.getTranslateInstance(
                MARGIN, MARGIN + SIZE - SIZE * (1 + face.ascent() - face.descent()) / 2);
        Rectangle all = new Rectangle(expected.getWidth(), expected.getHeight());
        Surface surface = new Surface(all);
        surface.fill(all, Color.WHITE, new AffineTransform());
        surface.fill(block.outline(), Color.BLACK, place);
        block.drawColours(place, surface::draw);
        BufferedImage ours = surface.picture().asImage();
        assertThat(block.width()).isCloseTo(expected.getWidth() - 2 * MARGIN, within(1.5));
        assertThat(strays(ours, expected) + strays(expected, ours))
                .as("pixels that differ")
                .isZero();
    }

    private static int strays(BufferedImage one, BufferedImage other) {
        int strays = 0;
        for (int y = 1; y < one.getHeight() - 1; y++) {
            for (int x = 1; x < one.getWidth() - 1; x++) {
                boolean stray = false;
                for (int shift = 0; shift < 24 && one.getRGB(x, y) != other.getRGB(x, y); shift += 8) {
                    IntSummaryStatistics around = new IntSummaryStatistics();
                    for (int i = 0; i < 9; i++) {
                        around.accept((other.getRGB(x + i % 3 - 1, y + i / 3 - 1) >> shift) & 255);
                    }
                    int value = (one.getRGB(x, y) >> shift) & 255;
                    stray |= value < around.getMin() - 100 || value > around.getMax() + 100;
                }
                strays += stray ? 1 : 0;
            }
        }
        return strays;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            NotoSans-Regular.ttf            | Ọ̀ṣun Ẹ́bùn office AV
            NotoSans-Regular.ttf            | И́горь
            NotoSansThai-Regular.ttf        | น้ำผึ้ง ลิ้น ที่
            NotoSansLao-Regular.ttf         | ນ້ຳເຜິ້ງ
            NotoSansKhmer-Regular.ttf       | ស្រីពៅ ខ្មែរ
            NotoSansMyanmar-Regular.ttf     | ကျော်စွာ မင်္ဂလာ
            NotoSerifTibetan-Regular.ttf    | བསྟན་འཛིན་སྒྲོལ་མ
            NotoSansDevanagari-Regular.ttf  | कीर्ति क्षत्रिय
            NotoSansBengali-Regular.ttf     | শ্রেয়া চক্রবর্তী
            NotoSansGujarati-Regular.ttf    | કીર્તિ ત્રિવેદી
            NotoSansTamil-Regular.ttf       | கௌசல்யா ஸ்ரீ
            NotoSansTelugu-Regular.ttf      | లక్ష్మి శ్రీ
            NotoSansMalayalam-Regular.ttf   | ലക്ഷ്മി കൊച്ചി
            NotoSansSinhala-Regular.ttf     | ශ්\u200dරී කෞශල්\u200dය
            NotoSansHebrew-Regular.ttf      | שָׂרָה שִׁמְעוֹן
            NotoNaskhArabic-Regular.ttf     | ڕێبوار هەڵگورد
            NotoNaskhArabic-Regular.ttf     | مُحَمَّد علی\u200cرضا
            NotoNastaliqUrdu-Regular.ttf    | ہمایوں
            NotoSansSyriac-Regular.ttf      | ܫܠܡܐ
            NotoSansCJK-Regular.ttc         | 王小岚 さくら
            NotoSansCJK-Regular.ttc         | \u1112\u1161\u11ab글
            NotoColorEmoji.ttf              | 🎉👩🏽\u200d🚀🇯🇵
            """)
    void drawsWhatHbViewDraws(String font, String text) throws Exception {
        FontList fonts = DebianFonts.open(font, 0);
        assertDrawnAs(set(text, fonts, FREE, ""), fonts, hbView(text, font));
    }

    @Test
    void theComparisonNoticesOneMissingMark() throws Exception {
        FontList fonts = DebianFonts.open("NotoSansThai-Regular.ttf", 0);
        BufferedImage marked = hbView("ที่", "NotoSansThai-Regular.ttf");
        assertThatThrownBy(() -> assertDrawnAs(set("ที", fonts, FREE, ""), fonts, marked))
                .hasMessageContaining("pixels that differ");
    }

    @Test
    void aVariableFontTakesItsWeight() throws Exception {
        FontList fonts = DebianFonts.open("Inter-roman.var.ttf", 830);
        assertDrawnAs(
                set("Wave", fonts, FREE, ""), fonts, hbView("Wave", "Inter-roman.var.ttf", "--variations=wght=830"));
    }

    @ParameterizedTest
    @CsvSource({"#2, ''", "#Noto Sans CJK SC, ''", "'', zh-Hans"})
    void aFaceOrALanguageChoosesLocalForms(String face, String language) throws Exception {
        FontList fonts = DebianFonts.open("NotoSansCJK-Regular.ttc" + face, 0);
        assertDrawnAs(
                set("直骨", fonts, FREE, language), fonts, hbView("直骨", "NotoSansCJK-Regular.ttc", "--face-index=2"));
    }

    @Test
    void aFaceThatIsNotInTheFileIsRefused() {
        DebianFonts.file("NotoSansCJK-Regular.ttc");
        assertThatThrownBy(() -> DebianFonts.open("NotoSansCJK-Regular.ttc#Noto Sans CJK XC", 0))
                .hasMessageContaining("has no face 'Noto Sans CJK XC'; did you mean");
    }

    @Test
    void eachClusterComesFromTheFirstFontThatHasIt() throws Exception {
        String thai = "NotoSansThai-Regular.ttf";
        double apart = set("Ab", DebianFonts.open("serif", 0), FREE, "").width()
                + set("น้ำ", DebianFonts.open(thai, 0), FREE, "").width();
        assertThat(set("Abน้ำ", DebianFonts.open(thai + ", serif, mono", 0), FREE, "")
                        .width())
                .isCloseTo(apart, within(1e-6));
    }

    @Test
    void anEmojiFontDrawsEmojiAndNothingElse() throws Exception {
        FontList emojiFirst = DebianFonts.open("NotoColorEmoji.ttf", 0);
        assertThat(set("Room 12 #3", emojiFirst, FREE, "").width())
                .isEqualTo(set("Room 12 #3", FontList.sans(), FREE, "").width());
        FontList emojiLast = DebianFonts.open("sans, NotoColorEmoji.ttf", 0);
        assertThat(set("😀", emojiLast, FREE, "").hasColours()).isTrue();
        assertThat(set("❤\ufe0f", emojiLast, FREE, "").hasColours()).isTrue();
        assertThat(set("❤", emojiLast, FREE, "").hasColours()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "NotoSansThai-Regular.ttf, ภาษาไทย, สวยงาม",
        "NotoSansKhmer-Regular.ttf, ប្រទេស, កម្ពុជា",
        "NotoSansCJK-Regular.ttc, あいう, え。"
    })
    void textWithoutSpacesBreaksBetweenWords(String font, String first, String second) throws Exception {
        FontList fonts = DebianFonts.open(font, 0);
        double almost = set(first + second, fonts, FREE, "").width() - 1;
        assertThat(TextBlockTest.points(set(first + second, fonts, almost, "")))
                .isEqualTo(TextBlockTest.points(set(first + "\n" + second, fonts, FREE, "")));
    }
}
