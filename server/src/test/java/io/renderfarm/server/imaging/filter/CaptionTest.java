package io.renderfarm.server.imaging.filter;

import static io.renderfarm.server.imaging.filter.Samples.apply;
import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.catalogue;
import static io.renderfarm.server.imaging.filter.Samples.inked;
import static io.renderfarm.server.imaging.filter.Samples.plain;
import static io.renderfarm.server.imaging.filter.Samples.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.api.Filter;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Step;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class CaptionTest {
    private static final int BLACK = 0xff000000;

    private final FakeContext context = new FakeContext();
    private final Picture page = plain(400, 200, BLACK);

    @Test
    void aVariableIsTheSourcesNameAndItsValueStaysText() throws Exception {
        context.variables.put("name", "$1 {path}");
        assertClose(apply("text={name}", page, context), apply("text=$1 {{path}}", page), 0);
    }

    @Test
    void gravityAndMarginPlaceIt() throws Exception {
        Rectangle corner = inked(apply("text=HH,northwest,size=40,margin=20", page), BLACK);
        Rectangle far = inked(apply("text=HH,southeast,size=40,margin=20", page), BLACK);
        // In DejaVu Sans, H is 1493 high with 201 free at each side, of 2048.
        assertThat(corner.height).isBetween(29, 31);
        assertThat(corner.x).isEqualTo(23);
        assertThat(far.x + far.width).isEqualTo(377);
        assertThat(far.y - corner.y).isEqualTo(200 - 2 * 20 - 48);
    }

    @Test
    void longTextStaysInsideTheMargin() throws Exception {
        Rectangle ink = inked(apply("text=" + "a long caption ".repeat(30) + ",size=50%,margin=10", page), BLACK);
        assertThat(new Rectangle(9, 9, 382, 182).contains(ink)).as("%s", ink).isTrue();
        assertThat(ink.width).isGreaterThan(300);
    }

    @Test
    void aFontFileIsReadAsAnAssetAndADamagedOneIsNamed() throws Exception {
        try (InputStream font =
                getClass().getResourceAsStream("/net/sf/jasperreports/fonts/dejavu/DejaVuSerif-BoldItalic.ttf")) {
            context.files.put("own.ttf", font.readAllBytes());
        }
        context.files.put("cut.ttf", Arrays.copyOf(context.file("own.ttf"), 5000));
        assertThat(catalogue()
                        .compile(List.of(Filter.parse("text=a,font=own.ttf")))
                        .get(0)
                        .assets())
                .containsExactly(new Asset("own.ttf", false));
        assertClose(
                apply("text=Fjord,font=own.ttf", page, context), apply("text=Fjord,font=serif-bold-italic", page), 0);
        assertThatThrownBy(() -> apply("text=Fjord,font=cut.ttf", page, context))
                .hasMessage("filter 'text': cut.ttf is not a TrueType or OpenType font, or is damaged");
    }

    @Test
    void aLetterThatTheFontLacksIsAnErrorAndNotABox() {
        context.variables.put("name", "富士");
        assertThatThrownBy(() -> apply("text={name}", page, context))
                .isInstanceOf(RenderException.class)
                .hasMessageContaining("U+5BCC")
                .hasMessageContaining("name a font file");
    }

    /** Prints what a caption looks like, and whether Java2D could have drawn any text. */
    public static final class Probe {
        public static void main(String[] args) throws Exception {
            System.out.println("pixels " + pixels());
            try {
                new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
                        .createGraphics()
                        .drawString("a", 0, 0);
            } catch (RuntimeException | Error e) {
                System.out.println("font manager failed");
            }
        }

        static int pixels() throws RenderException {
            Step caption = catalogue()
                    .compile(List.of(Filter.parse("text=Żółć AVA Ελλάς,centre,size=40")))
                    .get(0);
            return Arrays.hashCode(
                    caption.apply(plain(400, 200, BLACK), new FakeContext()).argb());
        }
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "fontconfig is how Linux finds fonts")
    void looksTheSameOnAMachineWithNoFonts(@TempDir Path home) throws Exception {
        Files.writeString(home.resolve("fonts.conf"), "<fontconfig></fontconfig>");
        String output = run(
                home,
                "env",
                "FONTCONFIG_FILE=" + home.resolve("fonts.conf"),
                "LC_ALL=C",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.awt.headless=true",
                "-Duser.home=" + home,
                "-cp",
                System.getProperty("java.class.path"),
                Probe.class.getName());
        assertThat(output).contains("pixels " + Probe.pixels());
        assertThat(Probe.pixels()).isNotEqualTo(Arrays.hashCode(page.argb()));
        assumeTrue(
                output.contains("font manager failed"),
                "this JDK finds fonts without fontconfig, so the case is not shown");
    }
}
