package io.renderfarm.dist.submit;

import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.testkit.OutsideTool;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several formats and each encoder option, as other programs see the files. */
class EncoderOptionsTest {
    private static final String PHOTO =
            Processes.ROOT.resolve("examples/photos/balloons.jpg").toString();

    @TempDir
    Path root;

    private Result submit(String arguments) {
        return Submitted.inThisJvm(root, arguments);
    }

    private Result withLibvips(String arguments) {
        OutsideTool.require("vips");
        return Submitted.inThisJvm(root, "vips", arguments);
    }

    private String tag(String name, String file) throws Exception {
        return OutsideTool.runLine(root, "exiftool -s3 -" + name + " " + file).strip();
    }

    private int[] pixels(String file) throws IOException {
        BufferedImage image = ImageIO.read(root.resolve(file).toFile());
        return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    }

    private long size(String file) throws IOException {
        return Files.size(root.resolve(file));
    }

    @Test
    void eachSizeComesInEachFormatWithTheBytesThatItHasAlone() throws IOException {
        picture(root.resolve("in/a.jpg"));
        String job = "~/in --size 60x --size x20 --size 25% -f rotate=90 ";
        submit(job + "-o ~/out --format jpg,png --format bmp");
        submit(job + "-o ~/alone --format png");
        assertThat(files(root.resolve("out"))).hasSize(9).containsAllEntriesOf(files(root.resolve("alone")));
        assertThat(Stream.of("60x/a.jpg", "x20/a.png", "25%/a.bmp"))
                .map(name -> ImageIO.read(root.resolve("out/" + name).toFile()))
                .map(image -> image.getWidth() + "x" + image.getHeight())
                .containsExactly("40x60", "20x30", "20x30");
    }

    @ParameterizedTest
    @CsvSource({
        "--quality 50,1",
        "--background navy,2",
        "--progressive,1",
        "--colours 16,1",
        "--effort 9,1",
        "--dpi 300,3",
        "--keep-profile,2",
        "--max-file-size 1MB,3"
    })
    void anOptionRedoesOnlyTheFormatsThatItAppliesTo(String option, String redone) throws IOException {
        picture(root.resolve("in/a.jpg"));
        String job = "~/in -o ~/out --json --format jpg,png,bmp";
        submit(job);
        assertThat(summary(submit(job + " " + option))).containsEntry("/files", redone);
        assertThat(summary(submit(job + " " + option))).containsEntry("/files", "0");
        assertThat(summary(submit(job))).containsEntry("/files", redone);
    }

    @Test
    void withNoFormatAnOptionRedoesTheOutputsThatItCanChange() throws IOException {
        picture(root.resolve("in/photo.jpg"));
        picture(root.resolve("in/drawing.png"));
        Files.copy(root.resolve("in/photo.jpg"), root.resolve("in/misnamed.png"));
        String job = "~/in -o ~/out --json --manifest";
        submit(job);
        long misnamed = size("out/misnamed.png");
        assertThat(summary(submit(job + " --quality 5"))).containsEntry("/files", "2");
        assertThat(size("out/misnamed.png")).isLessThan(misnamed);
        assertThat(summary(submit(job + " --quality 5"))).containsEntry("/files", "0");
        assertThat(Files.readString(root.resolve("out/manifest.json")))
                .contains("photo.jpg", "drawing.png", "misnamed.png");
    }

    @Test
    void anOptionThatCannotApplyIsRefusedOrNoted() throws IOException {
        picture(root.resolve("in/a.png"));
        Result refused = submit("~/in -o ~/out --format png,bmp --progressive");
        assertThat(refused.exit()).isEqualTo(2);
        assertThat(refused.err()).contains("'progressive' applies only to JPEG output");
        assertThat(submit("~/in -o ~/out --progressive").out()).contains("not used for PNG");
    }

    @Test
    void aJobFileTakesFormatsAndOptions() throws IOException {
        picture(root.resolve("in/a.jpg"));
        Files.writeString(root.resolve("job.yaml"), """
        version: 1
        renditions: {r: {size: 50%, format: [jpg, png], colours: 4, progressive: yes}}
        groups: [{sources: [in], renditions: [r]}]
        """);
        submit("--job ~/job.yaml -o ~/out");
        assertThat(files(root.resolve("out"))).containsOnlyKeys("r/a.jpg", "r/a.png");
        assertThat(Arrays.stream(pixels("out/r/a.png")).distinct()).hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--size 333",
                "--size 200 --quality 100",
                "--size 1",
                "--size 900 --quality 5",
                "--size 41 -f grayscale"
            })
    void aProgressiveJpegHasThePixelsOfTheBaselineOne(String options) throws IOException {
        String job = PHOTO + " --name {size} -o ~/";
        submit(job + "baseline " + options);
        submit(job + "scans --progressive " + options);
        String name = options.split(" ", -1)[1] + ".jpg";
        assertThat(pixels("scans/" + name)).isEqualTo(pixels("baseline/" + name));
    }

    @Test
    void exiftoolSeesTheScansThePaletteAndTheDpi() throws Exception {
        submit(PHOTO + " -o ~ --name a -f resize=90 --format jpg,png,tif --progressive --colours 16 --dpi 254");
        assertThat(tag("EncodingProcess", "a.jpg")).startsWith("Progressive");
        assertThat(tag("ColorType", "a.png") + tag("BitDepth", "a.png")).isEqualTo("Palette4");
        assertThat(tag("XResolution", "a.jpg a.tif")).containsPattern("(?s)\\b254\\b.*\\b254\\b");
        assertThat(tag("PixelsPerUnitX", "a.png")).isEqualTo("10000");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 256})
    void aPaletteKeepsWhatIsOpaqueAndWhatIsInvisible(int colours) throws IOException {
        String job = PHOTO + " -o ~ -f resize=150 -f rounded=40% --format png --name ";
        submit(job + "full");
        submit(job + "few --colours " + colours);
        int[] full = pixels("full.png");
        int[] few = pixels("few.png");
        assertThat(Arrays.stream(few).distinct()).hasSizeLessThanOrEqualTo(colours);
        double squares = 0;
        for (int i = 0; i < full.length; i++) {
            if (full[i] >>> 24 == 0 || full[i] >>> 24 == 255) {
                assertThat(few[i] >>> 24).isEqualTo(full[i] >>> 24);
                squares += full[i] < 0 ? Math.pow((full[i] >> 8 & 255) - (few[i] >> 8 & 255), 2) : 0;
            }
        }
        assertThat(Math.sqrt(squares / full.length)).isLessThan(colours == 256 ? 4 : 80);
    }

    @Test
    void theSizeCapTakesTheBestQualityThatFitsOrFails() throws IOException {
        String job = PHOTO + " -o ~ -f resize=400 --name ";
        submit(job + "wanted --quality 47");
        submit(job + "capped --max-file-size " + size("wanted.jpg"));
        assertThat(root.resolve("capped.jpg")).hasSameBinaryContentAs(root.resolve("wanted.jpg"));
        assertThat(submit(job + "none --max-file-size 200").err()).contains("even at quality 1");
        assertThat(submit(job + "none.png --max-file-size 1kB").err()).contains("no quality to lower");
        assertThat(files(root)).containsOnlyKeys("wanted.jpg", "capped.jpg");
    }

    @Test
    void moreEffortGivesSmallerFilesAndLosslessWebpLosesNothing() throws Exception {
        String job = PHOTO + " -o ~ -f resize=240 --format png,webp --lossless --name ";
        withLibvips(job + "quick --effort 0");
        withLibvips(job + "small --effort 9");
        assertThat(size("small.png")).isLessThan(size("quick.png"));
        assertThat(size("small.webp")).isLessThan(size("quick.webp"));
        OutsideTool.runLine(root, "vips copy small.webp read.png");
        assertThat(pixels("read.png")).isEqualTo(pixels("quick.png"));
    }

    @ParameterizedTest
    @CsvSource({"jpg,8", "png,16"})
    void aWideGamutPictureKeepsItsProfileAndItsNumbers(String format, int depth) throws Exception {
        OutsideTool.runLine(root, "convert -size 64x48 xc:#d04020 flat.png");
        OutsideTool.runLine(
                root, "vips icc_transform flat.png wide." + format + " p3 --input-profile srgb --depth " + depth);
        String source = "wide." + format;
        Result result =
                withLibvips("~/" + source + " -o ~ --name kept --format jpg,png,webp,avif --keep-profile --effort 0");
        assertThat(result.exit()).as(result.err()).isZero();
        for (String kept : List.of("kept.jpg", "kept.png", "kept.webp", "kept.avif")) {
            assertThat(tag("ProfileDescription", kept))
                    .as(kept)
                    .isEqualTo(tag("ProfileDescription", source))
                    .isNotEmpty();
            OutsideTool.runLine(root, "vips icc_transform " + kept + " seen.png[strip] srgb --embedded");
            int seen = pixels("seen.png")[0];
            assertThat(Math.abs((seen >> 16 & 255) - 0xd0) + Math.abs((seen >> 8 & 255) - 0x40))
                    .as(kept)
                    .isLessThan(6);
        }
        submit("~/" + source + " -o ~ --name gray.png -f grayscale --keep-profile");
        assertThat(tag("ProfileDescription", "gray.png")).doesNotContain("P3");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "RebeccaPurple|ff663399",
                "aliceblue|fff0f8ff",
                "tan|ffd2b48c",
                "rgb(1,2,3)|ff010203",
                "rgba(100%,0%,20%,.5)|80ff0033"
            })
    void coloursAreWrittenAsInCss(String colour, String argb) throws IOException {
        submit(PHOTO + " -o ~ --name a.png -f resize=30x60,pad,background=" + colour);
        assertThat(Integer.toHexString(pixels("a.png")[0])).isEqualTo(argb);
    }
}
