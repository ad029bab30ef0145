package io.renderfarm.server.imaging;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files whose pixels, units or channels do not mean what they usually do. */
class ShapeTest {
    private Tools tools;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        tools = new Tools(folder);
    }

    @OnBothEngines
    void pixelsThatAreNotSquareAreStretchedBeforeAnythingElse(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        Picture whole = Pictures.landscape(120, 96);
        tools.put("in.png", Pictures.png(whole));
        for (String name : List.of("fax.tif", "fax.jpg", "fax.png", "fax.bmp")) {
            tools.run("convert in.png -resize 120x48! -units PixelsPerInch -density 200x100 -quality 98 " + name);
            assertThat(Pictures.psnr(rig.picture(tools.get(name)), whole))
                    .as(name)
                    .isGreaterThan(34);
            assertThat(Pictures.psnr(
                            rig.picture(tools.get(name), "crop=10,50,40,40"), whole.crop(10, 50, new Size(40, 40))))
                    .isGreaterThan(34);
            assertThat(Pictures.psnr(
                            rig.picture(tools.get(name), "resize=30x30"),
                            rig.picture(Pictures.png(whole), "resize=30x30")))
                    .isGreaterThan(34);
        }
        assertThat(Pictures.psnr(
                        rig.picture(Pictures.withOrientation(tools.get("fax.jpg"), 6)),
                        rig.picture(Pictures.png(whole), "rotate=90")))
                .isGreaterThan(34);
        tools.run("convert in.png -units PixelsPerInch -density 300x2 wrong.jpg");
        assertThat(rig.picture(tools.get("wrong.jpg")).size()).isEqualTo(whole.size());
    }

    @Test
    void anAvifsPixelShapeIsFollowed() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.AVIF);
        tools.put("in.png", Pictures.png(Pictures.landscape(64, 64)))
                .run("ffmpeg -i in.png -pix_fmt yuv444p -cpu-used 8 in.avif");
        // The box that gives the channels' depths is as long as one for pixels twice as wide as high.
        assertThat(rig.picture(TestFiles.overwritten(tools.get("in.avif"), "pixi", "pasp\0\0\0\2\0\0\0\1"))
                        .size())
                .isEqualTo(new Size(128, 64));
    }

    @OnBothEngines
    void onlyAnExtraChannelThatIsCalledAlphaIsAlpha(Engine engine) throws Exception {
        Picture translucent = Pictures.translucent(60, 40);
        tools.put("in.png", Pictures.png(translucent));
        for (String space : List.of("srgb", "gray", "srgb -depth 16")) {
            tools.run("convert in.png -colorspace " + space + " -define tiff:alpha=unspecified extra.tif");
            tools.run("convert extra.tif -alpha off -strip png24:expected.png");
            Picture result = Rig.on(engine).picture(tools.get("extra.tif"));
            assertThat(result.hasAlpha()).as(space).isFalse();
            assertThat(Pictures.difference(result, Pictures.read(tools.get("expected.png")))
                            .getMax())
                    .isLessThan(2);
        }
        tools.run("convert in.png -define tiff:alpha=unassociated alpha.tif");
        assertThat(Pictures.difference(Rig.on(engine).picture(tools.get("alpha.tif")), translucent)
                        .getMax())
                .isZero();
    }

    @OnBothEngines
    void oldStyleJpegIsYCbCrThoughItsTiffSaysRgb(Engine engine) throws Exception {
        tools.put("in.bmp", Pictures.write(Pictures.landscape(64, 48), "bmp"));
        for (String sampling : List.of("1x1", "2x2")) {
            tools.run("cjpeg -quality 95 -sample " + sampling + " -outfile in.jpg in.bmp");
            byte[] jpeg = tools.get("in.jpg");
            byte[] tiff = TestFiles.tiff(
                    jpeg,
                    256,
                    64,
                    257,
                    48,
                    258,
                    8,
                    259,
                    6,
                    262,
                    2,
                    273,
                    8,
                    277,
                    3,
                    278,
                    48,
                    279,
                    jpeg.length,
                    512,
                    1,
                    513,
                    8,
                    514,
                    jpeg.length);
            assertThat(Pictures.psnr(Rig.on(engine).picture(tiff), Pictures.landscape(64, 48)))
                    .isGreaterThan(32);
        }
    }

    @Test
    void anSvgsInchIsNinetySixPixels() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.SVG);
        String body =
                "<style>.a { stroke: blue; stroke-width: 36pt }</style><rect width='1in' height='48' fill='red'/><path class='a' d='M168 0v48'/>";
        Picture expected = Pictures.of(192, 48, (x, y) -> x < 96 ? 0xffff0000 : x < 144 ? 0 : 0xff0000ff);
        for (String root : List.of(
                "width='2in' height='0.5in'",
                "width='50.8mm' height='36pt' viewBox='0 0 192 48'",
                "width='12pc' viewBox='0,0,192,48'",
                "style='width: 5.08cm; height: 48px'",
                "width='100%' height='100%' viewBox='0 0 192 48'")) {
            assertThat(rig.picture(svg(root, body).getBytes(UTF_8)).argb())
                    .as(root)
                    .isEqualTo(expected.argb());
        }
        assertThat(rig.picture(svg("width='2in' height='0.5in'", body).getBytes(UTF_16))
                        .argb())
                .isEqualTo(expected.argb());
    }

    @Test
    void anSvgWithNoViewBoxIsScaledWhole() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.SVG);
        String body =
                "<rect width='400' height='200' fill='red'/><rect x='200' y='100' width='200' height='100' fill='blue'/>";
        for (String root : List.of("width='400' height='200'", "width='100%' height='100%'", "")) {
            for (int width : new int[] {100, 800}) {
                assertThat(rig.picture(svg(root, body).getBytes(UTF_8), "resize=" + width)
                                .argb())
                        .as("%s at %d", root, width)
                        .isEqualTo(Pictures.of(
                                        width,
                                        width / 2,
                                        (x, y) -> x >= width / 2 && y >= width / 4 ? 0xff0000ff : 0xffff0000)
                                .argb());
            }
        }
        assertThat(rig.picture(svg("", "<rect width='100%' height='100%' fill='red'/>")
                                .getBytes(UTF_8))
                        .size())
                .isEqualTo(new Size(300, 150));
    }

    private static String svg(String root, String body) {
        return "<svg xmlns='http://www.w3.org/2000/svg' " + root + ">" + body + "</svg>";
    }
}
