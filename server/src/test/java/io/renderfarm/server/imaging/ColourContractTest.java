package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ColourContractTest {
    private static final byte[] LINEAR_RGB =
            ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData();

    @OnBothEngines
    void untaggedColoursStayExactlyAsTheyAre(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        for (String format : List.of("png", "tiff", "bmp")) {
            assertThat(rig.picture(Pictures.write(Pictures.landscape(61, 40), format))
                            .argb())
                    .isEqualTo(Pictures.landscape(61, 40).argb());
            assertThat(rig.picture(Pictures.write(Pictures.of(61, 40, (x, y) -> 0xff20ff80), format), "resize=20x20")
                            .argb())
                    .containsOnly(0xff20ff80);
        }
    }

    @OnBothEngines
    void grayKeepsItsLevels(Engine engine) throws Exception {
        for (int type : new int[] {BufferedImage.TYPE_BYTE_GRAY, BufferedImage.TYPE_USHORT_GRAY}) {
            BufferedImage gray = new BufferedImage(256, 1, type);
            IntStream.range(0, 256)
                    .forEach(x ->
                            gray.getRaster().setSample(x, 0, 0, type == BufferedImage.TYPE_BYTE_GRAY ? x : 257 * x));
            for (String format : List.of("png", "tiff")) {
                ByteArrayOutputStream file = new ByteArrayOutputStream();
                ImageIO.write(gray, format, file);
                assertThat(Rig.on(engine).picture(file.toByteArray()).argb())
                        .isEqualTo(Pictures.of(256, 1, (x, y) -> 0xff000000 | x * 0x010101)
                                .argb());
            }
        }
    }

    @OnBothEngines
    void anEmbeddedProfileIsAppliedOnceInEveryFormat(Engine engine, @TempDir Path folder) throws Exception {
        // By the sRGB formula, linear 64, 128 and 192 are 137, 188 and 225.
        Tools tools = new Tools(folder)
                .put("linear.icc", LINEAR_RGB)
                .put("in.png", Pictures.png(Pictures.of(32, 32, (x, y) -> 0xff4080c0)));
        for (String target : List.of(
                "out.jpg",
                "png24:out.png",
                "png8:out.png",
                "out.tif",
                "-compress jpeg out.tif",
                "out.bmp",
                "-define webp:lossless=true out.webp")) {
            tools.run("convert in.png -type truecolor -profile linear.icc " + target);
            byte[] file = tools.get(target.substring(target.indexOf("out.")));
            assertThat(Pictures.difference(
                                    Rig.on(engine).picture(file, "resize=9x9"), Pictures.of(9, 9, (x, y) -> 0xff89bce1))
                            .getMax())
                    .as(target)
                    .isLessThan(3);
        }
    }

    @OnBothEngines
    void sixteenBitsWithAProfileKeepTheirShadowsAndAlpha(Engine engine, @TempDir Path folder) throws Exception {
        // Linear 100 in 65535 rounds to 0 in 8 bits, and is 5 in sRGB.
        Tools tools = new Tools(folder).put("linear.icc", LINEAR_RGB);
        tools.run("convert -size 8x8 xc:#0064FFFF00648080 -depth 16 -profile linear.icc png64:out.png");
        assertThat(Rig.on(engine).picture(tools.get("out.png")).argb()).containsOnly(0x8005ff05);
    }

    @OnBothEngines
    void aDamagedProfileIsIgnoredAndNoted(Engine engine) throws Exception {
        byte[] plain = Pictures.jpeg(Pictures.landscape(40, 30), false);
        Rendered rendered = Rig.on(engine)
                .render(
                        Pictures.withSegment(plain, 0xe2, Pictures.latin1("ICC_PROFILE\0\1\1" + "x".repeat(300))),
                        Rig.recipe(Format.PNG));
        assertThat(rendered.outputs().get(0).bytes()).isEqualTo(Rig.on(engine).bytes(plain, Format.PNG));
        assertThat(rendered.notes()).singleElement().asString().contains("colour profile");
    }

    @OnBothEngines
    void lessCommonLayoutsLookLikeTheirOriginal(Engine engine, @TempDir Path folder) throws Exception {
        Tools tools = new Tools(folder)
                .put("opaque.png", Pictures.png(Pictures.landscape(67, 45)))
                .put("alpha.png", Pictures.png(Pictures.translucent(67, 45)));
        Rig rig = Rig.on(engine);
        for (String command : List.of(
                "convert alpha.png -define tiff:alpha=associated out.tif",
                "convert alpha.png -depth 16 -define tiff:alpha=associated -define tiff:endian=msb out.tif",
                "convert alpha.png -interlace plane -compress lzw out.tif",
                "convert opaque.png -define tiff:tile-geometry=32x32 -depth 16 -compress zip out.tif",
                "convert opaque.png -depth 32 -define quantum:format=floating-point -compress zip out.tif",
                "convert opaque.png -depth 32 -compress none out.tif",
                "convert opaque.png -colorspace ycbcr -compress none out.tif",
                "convert alpha.png -interlace png png64:out.png",
                "convert alpha.png out.bmp",
                "convert opaque.png bmp2:out.bmp",
                "cwebp -q 100 -alpha_method 0 -alpha_filter none alpha.png -o out.webp",
                "cwebp -q 100 -alpha_method 0 -alpha_filter best alpha.png -o out.webp",
                "cwebp -lossless alpha.png -o out.webp")) {
            tools.run(command);
            Picture original = Pictures.read(tools.get(command.contains("alpha.png") ? "alpha.png" : "opaque.png"));
            Picture result = rig.picture(tools.get(command.substring(command.indexOf("out."))));
            assertThat(Pictures.psnr(result, original)).as(command).isGreaterThan(command.contains("-q 100") ? 32 : 48);
        }
    }

    @OnBothEngines
    void aBlankPageThatPacksVeryWellIsNoAttack(Engine engine, @TempDir Path folder) throws Exception {
        Tools tools = new Tools(folder);
        tools.run("convert -size 1500x1000 xc:tomato -define webp:lossless=true -define webp:method=0 out.webp");
        assertThat(Rig.on(engine).picture(tools.get("out.webp"), "resize=9x9").argb())
                .containsOnly(0xffff6347);
    }

    @Test
    void aFileThatOneEngineCannotReadGoesToTheOther(@TempDir Path folder) throws Exception {
        Tools tools = new Tools(folder).put("in.png", Pictures.png(Pictures.landscape(67, 45)));
        tools.run("convert in.png -depth 12 -compress none out.tif");
        assertThat(Rig.on(Engine.VIPS).refusal(tools.get("out.tif")).reason()).contains("libvips cannot read");
        assertThat(Pictures.psnr(Rig.on(Engine.AUTO).picture(tools.get("out.tif")), Pictures.landscape(67, 45)))
                .isGreaterThan(48);
    }
}
