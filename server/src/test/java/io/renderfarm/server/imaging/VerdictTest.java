package io.renderfarm.server.imaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole pixels pass and damaged ones fail, where decoders alone would judge otherwise. */
class VerdictTest {
    private static final List<String> CODINGS = List.of(
            "-baseline",
            "-optimize",
            "-restart 1",
            "-progressive",
            "-progressive -restart 2",
            "-grayscale",
            "-sample 2x1");

    private Tools tools;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        tools = new Tools(folder);
    }

    @OnBothEngines
    void wholePixelsPassWhateverFollowsThem(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        for (Picture picture : List.of(TestFiles.photo(203, 150), onPlainPaper())) {
            for (String coding : CODINGS) {
                byte[] whole = jpeg(picture, coding);
                byte[] unmarked = Arrays.copyOf(whole, whole.length - 2);
                Picture expected = rig.picture(whole);
                assertThat(Pictures.psnr(expected, Pictures.read(djpeg(whole))))
                        .as(coding)
                        .isGreaterThan(36);
                for (byte[] tail :
                        List.of(new byte[0], TestFiles.video(), jpeg(Pictures.landscape(24, 16), "-baseline"))) {
                    assertThat(Pictures.psnr(rig.picture(TestFiles.join(unmarked, tail)), expected))
                            .as("%s, then %d bytes", coding, tail.length)
                            .isGreaterThan(45);
                    assertThat(Pictures.psnr(rig.picture(TestFiles.join(whole, tail)), expected))
                            .isGreaterThan(45);
                }
            }
        }
    }

    @OnBothEngines
    void aJpegThatWasCutFailsWhateverFollowsIt(Engine engine) throws Exception {
        for (String coding : CODINGS) {
            byte[] whole = jpeg(TestFiles.photo(203, 150), coding);
            byte[] cut = Arrays.copyOf(whole, whole.length * 3 / 4);
            assertThat(Rig.on(engine)
                            .refusal(TestFiles.join(cut, TestFiles.video()))
                            .kind())
                    .isEqualTo(Cause.BAD_INPUT);
        }
    }

    @OnBothEngines
    void aJpegWithAZeroedStretchFails(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        for (String coding : CODINGS) {
            byte[] whole = jpeg(TestFiles.photo(400, 300), coding);
            List<byte[]> damaged =
                    new ArrayList<>(List.of(TestFiles.zeroed(whole, whole.length / 2, whole.length - 2)));
            for (int at = 1024; at < whole.length - 512; at += 5 * 512) {
                damaged.add(TestFiles.zeroed(whole, at, at + 512));
            }
            for (int i = 0; i < damaged.size(); i++) {
                byte[] file = damaged.get(i);
                assertThatThrownBy(() -> rig.render(file, Rig.recipe(null, "resize=40x40")), "%s, case %d", coding, i)
                        .hasMessageMatching("the JPEG file is (damaged|truncated).*");
            }
        }
    }

    @OnBothEngines
    void aTiffWithABadTileOrStripFails(Engine engine) throws Exception {
        tools.put("in.png", Pictures.png(TestFiles.photo(256, 256)));
        for (String compression : List.of("zip", "lzw", "jpeg")) {
            for (String layout : List.of("tile-geometry=128x128", "rows-per-strip=64")) {
                tools.run("convert in.png -compress " + compression + " -define tiff:" + layout + " in.tif");
                byte[] whole = tools.get("in.tif");
                assertThat(Rig.on(engine).picture(whole).size()).isEqualTo(new Size(256, 256));
                int length = whole.length;
                for (byte[] file : List.of(
                        TestFiles.zeroed(whole, length / 8, length / 2),
                        TestFiles.zeroed(whole, length * 5 / 16, length * 7 / 16))) {
                    assertThat(Rig.on(engine).refusal(file).kind())
                            .as("%s %s", compression, layout)
                            .isEqualTo(Cause.BAD_INPUT);
                }
            }
        }
    }

    @Test
    void aTiledTiffWithATagThatNobodyKnowsIsSound() throws Exception {
        byte[] gray = new byte[16 * 16];
        Arrays.fill(gray, (byte) 0x50);
        byte[] tiff = TestFiles.tiff(
                gray, 256, 16, 257, 16, 258, 8, 259, 1, 262, 1, 65_001, 7, 277, 1, 322, 16, 323, 16, 324, 8, 325, 256);
        assertThat(Rig.on(Engine.VIPS).picture(tiff).argb()).containsOnly(0xff505050);
    }

    @OnBothEngines
    void otherFormatsPassWithAnEndThatIsNotTheirPixels(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        tools.put("in.png", Pictures.png(Pictures.landscape(40, 30))).run("convert in.png in.gif");
        byte[] gif = tools.get("in.gif");
        assertThat(rig.picture(TestFiles.join(Arrays.copyOf(gif, gif.length - 1), TestFiles.video()))
                        .argb())
                .isEqualTo(rig.picture(gif).argb());
        tools.run("cwebp -lossless in.png -o in.webp");
        tools.run("exiftool -XMP-dc:Rights=Titan in.webp");
        byte[] webp = tools.get("in.webp");
        assertThat(rig.picture(Arrays.copyOf(webp, webp.length - 100)).argb())
                .isEqualTo(Pictures.landscape(40, 30).argb());
        assertThat(rig.refusal(Arrays.copyOf(webp, 60)).reason()).contains("truncated");
    }

    @Test
    void anAvifIsJudgedByItsPixelsAndOurOwnLimits() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.AVIF);
        // libaom 3.6 would give it a level that later decoders do not know.
        tools.put("in.png", Pictures.png(Pictures.landscape(17_000, 16)))
                .run("ffmpeg -i in.png -pix_fmt yuv420p -c:v librav1e -speed 10 wide.avif");
        byte[] wide = tools.get("wide.avif");
        assertThat(rig.picture(wide).size()).isEqualTo(new Size(17_000, 16));
        assertThat(rig.picture(TestFiles.join(wide, Pictures.latin1("appended by some program")))
                        .size())
                .isEqualTo(new Size(17_000, 16));
        assertThat(rig.refusal(Arrays.copyOf(wide, wide.length - 10)).reason()).contains("is truncated:");
    }

    @Test
    void aTiffInOneLargeStripIsWithinOurLimits() throws Exception {
        byte[] gray = new byte[7500 * 7500];
        byte[] tiff = TestFiles.tiff(
                gray, 256, 7500, 257, 7500, 258, 8, 259, 1, 262, 1, 273, 8, 277, 1, 278, 7500, 279, gray.length);
        assertThat(Rig.on(Engine.VIPS).picture(tiff, "crop=0,0,8,8").argb()).containsOnly(0xff000000);
    }

    @Test
    void anSvgMayHoldALargePictureButNotAnEntityBomb() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.SVG);
        byte[] red = TestFiles.join(Pictures.png(Pictures.of(10, 10, (x, y) -> 0xffff0000)), new byte[9_000_000]);
        String start =
                "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='10' height='10'>";
        String large = start + "<image width='10' height='10' xlink:href='data:image/png;base64,"
                + Base64.getEncoder().encodeToString(red) + "'/></svg>";
        assertThat(rig.picture(large.getBytes(UTF_8)).argb()).containsOnly(0xffff0000);

        StringBuilder bomb = new StringBuilder("<!DOCTYPE svg [<!ENTITY e0 'grain'>");
        for (int i = 1; i <= 7; i++) {
            bomb.append("<!ENTITY e")
                    .append(i)
                    .append(" '")
                    .append(("&e" + (i - 1) + ";").repeat(10))
                    .append("'>");
        }
        assertThat(rig.refusal((bomb + "]>" + start + "<desc id='&e7;'/></svg>").getBytes(UTF_8))
                        .kind())
                .isEqualTo(Cause.BAD_INPUT);
    }

    /** Its flat parts are long runs of zeros when the Huffman tables are made for it. */
    private static Picture onPlainPaper() {
        Picture photo = TestFiles.photo(32, 32);
        return Pictures.of(640, 480, (x, y) -> x < 32 && y >= 224 && y < 256 ? Pictures.at(photo, x, y - 224) : -1);
    }

    private byte[] jpeg(Picture picture, String coding) throws Exception {
        tools.put("in.bmp", Pictures.write(picture, "bmp"))
                .run("cjpeg -quality 90 " + coding + " -outfile out.jpg in.bmp");
        return tools.get("out.jpg");
    }

    private byte[] djpeg(byte[] jpeg) throws Exception {
        tools.put("in.jpg", jpeg).run("djpeg -rgb -bmp -outfile out.bmp in.jpg");
        return tools.get("out.bmp");
    }
}
