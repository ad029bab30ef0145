package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.pipeline.Rendered;
import io.renderfarm.testkit.OutsideTool;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Colours that a file declares without an ICC profile. */
class DeclaredColourTest {
    /** Display P3 for sRGB's (220, 60, 40), by the matrices of CSS Color 4. */
    private static final int IN_P3 = 0xffcb4934;

    private static final int IN_SRGB = 0xffdc3c28;
    private static final byte[] P3_CODES = {12, 13, 0, 1};
    private static final byte[] LINEAR_GAMMA = TestFiles.ints(100_000);

    private Tools tools;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        tools = new Tools(folder);
    }

    @OnBothEngines
    void aCameraMarksAdobeRgbInItsExif(Engine engine) throws Exception {
        // Adobe RGB's (100, 181, 79) is (0, 182, 70) in sRGB, by the matrices of CSS Color 4.
        for (List<String> tags : List.of(
                List.of("-ColorSpace=65535", "-InteropIndex=R03"),
                List.of("-ColorSpace=2"),
                List.of(
                        "-ColorSpace=65535",
                        "-WhitePoint=0.313 0.329",
                        "-PrimaryChromaticities=0.64 0.33 0.21 0.71 0.15 0.06",
                        "-Gamma=2.2"))) {
            Picture result = Rig.on(engine).picture(tagged(tags));
            assertThat(Pictures.at(result, 8, 8) >> 16 & 255)
                    .as("red with %s", tags)
                    .isLessThan(20);
            assertThat(Pictures.at(result, 8, 8) >> 8 & 255).isCloseTo(182, within(2));
            assertThat(Pictures.at(result, 8, 8) & 255).isCloseTo(70, within(2));
        }
        for (List<String> tags : List.of(List.of("-ColorSpace=1", "-InteropIndex=R03"), List.of("-ColorSpace=65535"))) {
            assertIs(Rig.on(engine).picture(tagged(tags)), 0xff64b54f, 2);
        }
        tools.put("srgb.icc", ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData());
        assertIs(
                Rig.on(engine)
                        .picture(tagged(List.of("-ColorSpace=65535", "-InteropIndex=R03", "-ICC_Profile<=srgb.icc"))),
                0xff64b54f,
                2);
    }

    @OnBothEngines
    void aPngsChunksCountInTheOrderOfItsSpecification(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        byte[] linear = TestFiles.withChunk(Pictures.png(flat(IN_P3)), "gAMA", LINEAR_GAMMA);
        // By the sRGB formula, linear 203, 73 and 52 are 231, 146 and 125.
        assertIs(rig.picture(linear), 0xffe7927d, 1);
        byte[] srgb = TestFiles.withChunk(linear, "sRGB", new byte[1]);
        assertIs(rig.picture(srgb), IN_P3, 0);
        tools.put("in.png", srgb)
                .put(
                        "linear.icc",
                        ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData());
        tools.run("exiftool -m -ICC_Profile<=linear.icc in.png");
        assertIs(rig.picture(tools.get("in.png")), 0xffe7927d, 1);
        assertIs(rig.picture(TestFiles.withChunk(tools.get("in.png"), "cICP", P3_CODES)), IN_SRGB, 2);
        assertIs(rig.picture(TestFiles.withChunk(linear, "cICP", new byte[] {1, 13, 0, 1})), IN_P3, 0);
        assertIs(rig.picture(TestFiles.withChunk(linear, "cICP", new byte[] {99, 13, 0, 1})), 0xffe7927d, 1);
    }

    @OnBothEngines
    void aGrayPngsGammaIsFollowedAtEveryDepthWhenItHasAKeyColour(Engine engine) throws Exception {
        // A third of full light is 156 in sRGB.
        for (int depth : new int[] {2, 4, 8, 16}) {
            tools.run("convert -size 16x16 xc:#555555 -strip -depth 8 -define png:color-type=0 -define png:bit-depth="
                    + depth + " gray.png");
            byte[] keyed = TestFiles.withChunk(tools.get("gray.png"), "tRNS", new byte[2]);
            assertIs(Rig.on(engine).picture(TestFiles.withChunk(keyed, "gAMA", LINEAR_GAMMA)), 0xff9c9c9c, 1);
        }
    }

    @OnBothEngines
    void aPngsPrimariesRangeAndGammaAreFollowed(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        byte[] png = Pictures.png(flat(IN_P3));
        assertIs(
                rig.picture(TestFiles.withChunk(
                        png, "cHRM", TestFiles.ints(31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000))),
                IN_SRGB,
                2);
        assertIs(rig.picture(TestFiles.withChunk(png, "gAMA", TestFiles.ints(45455))), IN_P3, 0);
        assertIs(
                rig.picture(TestFiles.withChunk(Pictures.png(flat(0xff107eeb)), "cICP", new byte[] {1, 13, 0, 0})),
                0xff0080ff,
                1);
        for (String type : List.of("0", "3", "4")) {
            tools.run("convert -size 16x16 xc:#373737 -strip -depth 8 -define png:color-type=" + type + " gray.png");
            assertIs(rig.picture(TestFiles.withChunk(tools.get("gray.png"), "gAMA", LINEAR_GAMMA)), 0xff808080, 1);
        }
        Rendered impossible = rig.render(TestFiles.withChunk(png, "cHRM", new byte[32]), Rig.recipe(Format.PNG));
        assertIs(Pictures.read(impossible.outputs().get(0).bytes()), IN_P3, 0);
        assertThat(impossible.notes()).singleElement().asString().contains("colour profile");
    }

    @Test
    void anAvifsCodePointsAreFollowedInItsBoxOrElseInItsBitstream() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.AVIF);
        tools.put("in.png", Pictures.png(flat(IN_P3)));
        tools.run(
                "ffmpeg -i in.png -vf scale=out_color_matrix=bt601:out_range=pc -pix_fmt yuv444p -crf 0 -color_range pc"
                        + " -colorspace smpte170m -color_primaries smpte432 -color_trc iec61966-2-1 -cpu-used 8 p3.avif");
        assertIs(rig.picture(tools.get("p3.avif")), IN_SRGB, 3);
        assertIs(rig.picture(TestFiles.overwritten(tools.get("p3.avif"), "colr", "free")), IN_SRGB, 3);
    }

    @Test
    void aHeicsProfileOrCodePointsAreFollowed() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.HEIC);
        tools.put("in.png", Pictures.png(flat(IN_SRGB)))
                .run("vips icc_transform in.png p3.heic[Q=95] p3 --input-profile srgb");
        assertIs(rig.picture(tools.get("p3.heic")), IN_SRGB, 3);
        String box = Pictures.indexOf(tools.get("p3.heic"), "colrprof") > 0 ? "colrprof" : "colrrICC";
        assertIs(
                rig.picture(TestFiles.overwritten(tools.get("p3.heic"), box, "colrnclx\0\14\0\15\0\6\200")),
                IN_SRGB,
                3);
    }

    @OnBothEngines
    void pqAndHlgAreToneMappedAsFfmpegDoesIt(Engine engine) throws Exception {
        tools.put(
                "in.png",
                Pictures.png(Pictures.of(
                        64,
                        64,
                        (x, y) -> 0xff000000 | (3 * x + y / 4) << 16 | (3 * x + 8) << 8 | (3 * x + 16 - y / 4))));
        tools.run("convert in.png -strip png48:deep.png");
        for (int code : new int[] {16, 18}) {
            // zimg applies HLG's system gamma to each channel, and not to luminance, so only near-grays are compared.
            tools.run("ffmpeg -y -i deep.png -vf format=gbrp16,zscale=pin=bt2020:tin="
                    + (code == 16 ? "smpte2084" : "arib-std-b67")
                    + ":rin=pc:t=linear:npl=203:p=bt709,format=gbrpf32le,tonemap=mobius:param=0.75:desat=0:peak=1000"
                    + ",zscale=t=iec61966-2-1,format=gbrp,format=rgb24 expected.png");
            for (String name : List.of("in.png", "deep.png")) {
                Picture result = Rig.on(engine)
                        .picture(TestFiles.withChunk(tools.get(name), "cICP", new byte[] {9, (byte) code, 0, 1}));
                assertThat(Pictures.difference(result, Pictures.read(tools.get("expected.png")))
                                .getAverage())
                        .as("transfer %d of %s", code, name)
                        .isLessThan(code == 16 ? 1 : 2);
            }
        }
    }

    @Test
    void hdrReferenceWhiteInAnAvifIsNearWhite() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.AVIF);
        // ITU-R BT.2408 puts it at 58% of PQ's signal and 75% of HLG's.
        for (String range : List.of("pc", "tv")) {
            for (boolean pq : new boolean[] {true, false}) {
                tools.put("in.png", Pictures.png(flat(pq ? 0xff949494 : 0xffbfbfbf)));
                tools.run("ffmpeg -y -i in.png -vf scale=out_range=" + range
                        + " -pix_fmt yuv420p10le -crf 0 -cpu-used 8 -color_range " + range
                        + " -colorspace bt2020nc -color_primaries bt2020 -color_trc "
                        + (pq ? "smpte2084" : "arib-std-b67") + " hdr.avif");
                assertIs(rig.picture(tools.get("hdr.avif")), 0xfff0f0f0, 4);
            }
        }
    }

    @Test
    void inksWithNoProfileLookAlikeOnBothEnginesAndAsLibvipsPrintsThem() throws Exception {
        tools.put("in.png", Pictures.png(Pictures.landscape(64, 48)));
        for (String name : List.of("inks.tif", "inks.jpg")) {
            tools.run("convert in.png -colorspace cmyk -strip -quality 98 " + name);
            tools.run("vips colourspace " + name + " expected.png[strip] srgb");
            Picture java = Rig.on(Engine.JAVA).picture(tools.get(name));
            assertThat(Pictures.difference(Rig.on(Engine.VIPS).picture(tools.get(name)), java)
                            .getAverage())
                    .isLessThan(0.5);
            assertThat(Pictures.difference(java, Pictures.read(tools.get("expected.png")))
                            .getAverage())
                    .as(name)
                    .isLessThan(4);
        }
    }

    private byte[] tagged(List<String> tags) throws Exception {
        tools.put("in.jpg", Pictures.jpeg(flat(0xff64b54f), false));
        List<String> words = new ArrayList<>(tags);
        words.addAll(List.of("-n", "-overwrite_original", "in.jpg"));
        OutsideTool.run(tools.folder(), "exiftool", words.toArray(String[]::new));
        return tools.get("in.jpg");
    }

    private static Picture flat(int argb) {
        return Pictures.of(64, 64, (x, y) -> argb);
    }

    private static void assertIs(Picture picture, int argb, int tolerance) {
        assertThat(Pictures.difference(picture, Pictures.of(picture.width(), picture.height(), (x, y) -> argb))
                        .getMax())
                .as("%08x against %08x", picture.argb()[0], argb)
                .isLessThanOrEqualTo(tolerance);
    }
}
