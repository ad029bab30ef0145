package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The formats that are read on request, and pages. Other programs write the files and say what they hold. */
class MoreFormatsTest {
    private Tools tools;

    @BeforeEach
    void writePictures(@TempDir Path folder) throws Exception {
        tools = new Tools(folder)
                .put("rgb.png", Pictures.png(Pictures.landscape(61, 43)))
                .put("rgba.png", Pictures.png(Pictures.translucent(61, 43)));
    }

    private static Rig rigFor(Format format) {
        boolean needsLibvips = List.of(Format.JXL, Format.JP2, Format.PDF).contains(format);
        return needsLibvips ? Rig.on(Engine.VIPS).needing(format) : Rig.on(Engine.JAVA);
    }

    private static Rendered page(Rig rig, byte[] file, int page) throws Exception {
        return rig.renderer.render(
                new RenderInput.Bytes(file),
                List.of(Rig.recipe(Format.PNG)),
                rig.engine,
                Map.of("page", "" + page),
                rig);
    }

    private static Picture picture(Rendered rendered) throws Exception {
        return Pictures.read(rendered.outputs().get(0).bytes());
    }

    private void assertAlike(Picture ours, String theirs, double mostApart) throws Exception {
        Picture expected = Pictures.read(tools.get(theirs));
        assertThat(ours.size()).isEqualTo(expected.size());
        assertThat(Pictures.difference(ours, expected).getMax()).isLessThanOrEqualTo(mostApart);
        assertThat(ours.trimAlpha().hasAlpha()).isEqualTo(expected.trimAlpha().hasAlpha());
    }

    /** A cut file is refused, and a limit stops a whole one before memory is claimed. */
    private void assertGuarded(Rig rig, byte[] file) {
        assertThat(rig.heap + rig.offHeap).isPositive();
        assertThat(rig.refusal(Arrays.copyOf(file, file.length * 2 / 3), Rig.recipe(Format.PNG)))
                .hasMessageContaining("truncated");
        Limits usual = Limits.DEFAULT;
        Rig strict = new Rig(rig.engine, new Limits(usual.bytes(), 100, usual.frames(), usual.outputPixels()));
        assertThat(strict.refusal(file, Rig.recipe(Format.PNG))).hasMessageContaining("--max-pixels");
        assertThat(strict.events).doesNotContain("admit");
    }

    @ParameterizedTest
    @CsvSource({
        "ppm, rgb.png",
        "ppm, rgb.png -compress none",
        "ppm, rgb.png -depth 16",
        "ppm, rgb.png -depth 5",
        "pgm, rgb.png",
        "pgm, rgb.png -compress none",
        "pbm, rgb.png",
        "pbm, rgb.png -compress none",
        "pam, rgba.png",
        "tga, rgb.png",
        "tga, rgba.png -compress rle",
        "tga, rgb.png -colors 9 -type palette -compress rle",
        "tga, rgb.png -colorspace gray",
        "tga, rgb.png -orient top-left",
        "psd, rgb.png",
        "psd, rgb.png -compress rle",
        "psd, rgb.png -depth 16",
        "psd, rgb.png -colorspace gray",
        "psb, rgb.png -compress rle",
        "ico, rgba.png",
        "ico, rgb.png -colors 9",
        "ico, rgb.png -colors 99",
        "ico, rgb.png -monochrome",
        "ico, rgba.png -resize 256x256!",
        "jp2, rgb.png",
        "jp2, rgba.png",
        "jp2, rgb.png -depth 12",
        "j2k, rgb.png -colorspace gray"
    })
    void readsWhatImageMagickDoesAndKeepsItsGuards(String extension, String making) throws Exception {
        Format format = FormatTable.onRequest(extension).orElseThrow();
        Rig rig = rigFor(format);
        tools.run("convert " + making + " in." + extension);
        tools.run("convert in." + extension + "[0] -auto-orient -strip png32:expected.png");
        byte[] file = tools.get("in." + extension);
        Rendered rendered = rig.render(file, Rig.recipe(Format.PNG));
        assertThat(rendered.sourceFormat()).isEqualTo(format);
        assertThat(rendered.notes()).isEmpty();
        assertAlike(picture(rendered), "expected.png", 1.5);
        assertGuarded(rig, file);

        Random random = new Random(making.hashCode());
        for (int i = 0; i < 40 && rig.engine == Engine.JAVA; i++) {
            byte[] changed = file.clone();
            changed[random.nextInt(i % 2 == 0 ? 64 : file.length)] = (byte) random.nextInt();
            try {
                rig.render(changed);
            } catch (RenderException refusal) {
                assertThat(refusal.kind()).isIn(Cause.BAD_INPUT, Cause.TOO_LARGE, Cause.UNSUPPORTED);
            }
        }
    }

    @Test
    void aCmykPsdHasTheColoursOfTheSameInksInATiff() throws Exception {
        tools.run("convert rgb.png -colorspace cmyk -write in.tif in.psd");
        Rig rig = Rig.on(Engine.JAVA);
        tools.put("expected.png", rig.bytes(tools.get("in.tif"), Format.PNG));
        assertAlike(rig.picture(tools.get("in.psd")), "expected.png", 1.5);
    }

    /** ImageMagick cannot read these back, so they are compared with what it was given. */
    @Test
    void aPsdKeepsItsPaletteAndLosesTheWhiteUnderItsTransparency() throws Exception {
        Rig rig = Rig.on(Engine.JAVA);
        tools.run("convert rgb.png -colors 9 -type palette -write png32:expected.png in.psd");
        assertAlike(rig.picture(tools.get("in.psd")), "expected.png", 0);

        // Photoshop lays the merged picture over white.
        tools.run("convert rgba.png -background white -flatten ( rgba.png -alpha extract ) -alpha off"
                + " -compose copy-opacity -composite -compose over -depth 16 in.psd");
        Picture ours = rig.picture(tools.get("in.psd"));
        assertAlike(ours, "rgba.png", 1.5);
    }

    @Test
    void aWideGamutIsConverted() throws Exception {
        Rig rig = rigFor(Format.JXL);
        tools.run("vips icc_transform rgb.png wide.png p3 --input-profile srgb");
        tools.run("vips jxlsave wide.png wide.jxl --lossless");
        tools.run("vips icc_transform wide.jxl jxl.png srgb --embedded");
        assertAlike(rig.picture(tools.get("wide.jxl")), "jxl.png", 3);
        tools.run("convert wide.png wide.psd");
        tools.run("vips icc_transform wide.png psd.png srgb --embedded");
        assertAlike(rig.picture(tools.get("wide.psd")), "psd.png", 3);
    }

    @OnBothEngines
    void anIconGivesItsLargestPicture(Engine engine) throws Exception {
        tools.run("convert ( rgba.png -resize 16x16 ) rgba.png ( rgba.png -resize 32x32 ) in.ico");
        assertAlike(Rig.on(engine).picture(tools.get("in.ico")), "rgba.png", 0);
    }

    @Test
    void jpegXlIsReadAndWrittenForOthers() throws Exception {
        Rig rig = rigFor(Format.JXL);
        tools.run("vips jxlsave rgba.png in.jxl --lossless");
        assertAlike(rig.picture(tools.get("in.jxl")), "rgba.png", 0);
        assertGuarded(rig, tools.get("in.jxl"));

        byte[] source = tools.get("rgb.png");
        byte[] best = rig.render(source, Rig.recipe(Format.JXL).with(EncoderOption.QUALITY, 98))
                .outputs()
                .get(0)
                .bytes();
        assertThat(best.length).isGreaterThan(rig.bytes(source, Format.JXL).length);
        tools.put("out.jxl", best).run("vips copy out.jxl back.png");
        assertThat(Pictures.psnr(Pictures.read(tools.get("back.png")), Pictures.read(source)))
                .isGreaterThan(35);
    }

    @OnBothEngines
    void eachPageOfATiffIsItsOwnPicture(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        for (String kind : List.of("-define tiff:endian=msb tiff", "-compress zip tiff64")) {
            tools.run("convert rgb.png ( rgb.png -rotate 90 -write second.png ) rgba.png " + kind + ":in.tif");
            byte[] file = tools.get("in.tif");
            assertAlike(picture(page(rig, file, 2)), "second.png", 0);
            assertAlike(picture(page(rig, file, 3)), "rgba.png", 0);
            assertThat(page(rig, file, 1).notes()).isEmpty();
            assertThat(rig.render(file, Rig.recipe(Format.PNG)).notes().get(0)).contains("--pages all");
            assertThatThrownBy(() -> page(rig, file, 4)).hasMessage("page 4: the file has only 3 pages");
        }
    }

    /** Two pages of different sizes. The second also paints a picture whose data is said to be in another file. */
    private byte[] pdf() {
        return Pictures.latin1(
                """
                %PDF-1.4
                1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
                2 0 obj <</Type/Pages/Count 2/Kids[3 0 R 4 0 R]>> endobj
                3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 144 72]/Contents 5 0 R>> endobj
                4 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 72 144]/Contents 6 0 R
                /Resources<</XObject<</I 7 0 R>>>>>> endobj
                5 0 obj <</Length 24>> stream
                1 0 0 rg 0 0 48 24 re f
                endstream endobj
                6 0 obj <</Length 49>> stream
                0 0 1 rg 0 0 24 48 re f 72 0 0 72 0 72 cm /I Do
                endstream endobj
                7 0 obj <</Subtype/Image/Width 1/Height 1/BitsPerComponent 8/ColorSpace/DeviceRGB
                /F(OTHER)/Length 3>> stream
                zzz
                endstream endobj
                trailer <</Root 1 0 R/Size 8>>
                %%EOF
                """.replace("OTHER", tools.folder().resolve("other").toString()));
    }

    @Test
    void aPdfsPagesAreDrawnAsPopplersOwnToolDrawsThemAndReadNoOtherFile() throws Exception {
        Rig rig = rigFor(Format.PDF);
        tools.put("other", new byte[] {0, -1, 0}).put("in.pdf", pdf()).run("pdftoppm -png in.pdf page");
        for (int page = 1; page <= 2; page++) {
            Picture ours = picture(page(rig, pdf(), page));
            Picture theirs = Pictures.read(tools.get("page-" + page + ".png"));
            assertThat(ours.size()).isEqualTo(theirs.size());
            assertThat(Pictures.difference(ours, theirs).getAverage()).isLessThan(1.5);
            assertThat(ours.argb()).doesNotContain(0xff00ff00);
        }
        assertThat(rig.render(pdf(), Rig.recipe(null)).notes().get(0)).contains("--pages all");
        assertThatThrownBy(() -> page(rig, pdf(), 3)).hasMessage("page 3: the file has only 2 pages");
        assertGuarded(rig, pdf());
    }

    @Test
    void aPdfIsSharpAtAnySize() throws Exception {
        Picture large = rigFor(Format.PDF).picture(pdf(), "resize=3000x");
        assertThat(large.size()).isEqualTo(new Size(3000, 1500));
        assertThat(Pictures.at(large, 998, 1400)).isEqualTo(0xffff0000);
        assertThat(Pictures.at(large, 1001, 1400)).isEqualTo(0xffffffff);
    }
}
