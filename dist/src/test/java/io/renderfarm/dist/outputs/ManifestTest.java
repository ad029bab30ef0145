package io.renderfarm.dist.outputs;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manifest, names with dimensions and kept dates, over reruns. */
class ManifestTest {
    private static final String JOB =
            "~/in -o ~/out --json --size 30x --size 60x --format jpg,png --name {name}-{width}x{height}";

    @TempDir
    Path root;

    @BeforeEach
    void makeSources() throws IOException {
        picture(root.resolve("in/a, \"b\".png"));
        picture(root.resolve("in/c.jpg"));
        picture(root.resolve("in/d.jpg"));
    }

    private Result submit(String arguments) {
        return Submitted.inThisJvm(root, arguments);
    }

    private Map<String, String> manifest(String out) throws IOException {
        return Submitted.json(Files.readString(root.resolve(out + "/manifest.json")));
    }

    @Test
    void itDescribesTheFilesAsTheyAre() throws IOException {
        assertThat(counts(submit(JOB + " --manifest"))).isEqualTo("exit 0, 3 complete");
        Map<String, String> manifest = manifest("out");
        assertThat(manifest)
                .containsEntry("/version", "1")
                .containsEntry("/images/0/source", "a, \"b\".png")
                .containsEntry("/images/0/width", "120")
                .containsEntry("/images/0/height", "80")
                .containsEntry("/images/0/srcset/jpg", "a%2C%20%22b%22-30x20.jpg 30w, a%2C%20%22b%22-60x40.jpg 60w")
                .containsEntry("/images/2/outputs/1/format", "png");
        for (int i = 0; i < 12; i++) {
            String output = "/images/" + i / 4 + "/outputs/" + i % 4;
            Path file = root.resolve("out").resolve(manifest.get(output + "/path"));
            BufferedImage image = ImageIO.read(file.toFile());
            assertThat(manifest)
                    .containsEntry(output + "/width", "" + image.getWidth())
                    .containsEntry(output + "/height", "" + image.getHeight())
                    .containsEntry(output + "/bytes", "" + Files.size(file));
        }
    }

    @Test
    void aRerunAndShardsCompleteItWithoutDecoding() throws IOException {
        submit(JOB.replace("~/out", "~/whole") + " --manifest");
        submit(JOB + " --manifest --shard 0/2");
        submit(JOB + " --manifest --shard 1/2");
        assertThat(manifest("out")).isEqualTo(manifest("whole"));

        // The journal cannot tell this from the source that it knows, and no decoder could read it.
        Path source = root.resolve("in/c.jpg");
        FileTime time = Files.getLastModifiedTime(source);
        Files.setLastModifiedTime(Files.write(source, new byte[(int) Files.size(source)]), time);
        Files.delete(root.resolve("out/manifest.json"));
        assertThat(counts(submit(JOB + " --manifest"))).isEqualTo("exit 0, 3 skipped");
        assertThat(manifest("out")).isEqualTo(manifest("whole"));
        assertThat(summary(submit(JOB + " --manifest"))).containsKey("/alsoUpToDate/0");
    }

    @Test
    void outputsThatWereMadeWithoutItAreMeasuredAndNotWrittenAgain() throws IOException {
        submit(JOB);
        FileTime written = Files.getLastModifiedTime(root.resolve("out/c-30x20.jpg"));
        assertThat(counts(submit(JOB + " --manifest"))).isEqualTo("exit 0, 3 skipped");
        assertThat(Files.getLastModifiedTime(root.resolve("out/c-30x20.jpg"))).isEqualTo(written);
        assertThat(manifest("out")).containsKey("/images/2/thumbhash").containsEntry("/images/2/outputs/3/width", "60");
    }

    @Test
    void itReplacesNoOtherFile() throws IOException {
        Path app =
                Files.writeString(Files.createDirectory(root.resolve("out")).resolve("manifest.json"), "{\"name\":1}");
        assertThat(submit(JOB + " --manifest").err()).contains("is not a manifest of pictures");
        assertThat(app).hasContent("{\"name\":1}");
    }

    /** The hashes are those of npm's thumbhash 0.1.1 for the same pixels. */
    @ParameterizedTest
    @CsvSource({
        "100,61,false,3hcGDIaGd3ZReHdQaHE2YJDI9w==",
        "37,90,false,3wcGEwRocARmgXCGsxFw9bU=",
        "64,64,true,HhiGBQIYeYeCeYMHOgMjlsr0GXcJqXZ7eA==",
        "97,13,true,l2eGEYYnlYegfIkIR6P2dwmod4d3eHc=",
        "23,58,true,3heGEggYZ1UGmMt5Q3B19XN3gIiIeHg="
    })
    void theThumbHashIsThatOfTheReference(int width, int height, boolean alpha, String hash) throws IOException {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                image.setRGB(
                        x,
                        y,
                        new Color(
                                        (x * x + 3 * y) % 256,
                                        (5 * y + x * y / 8) % 256,
                                        (200 + 2 * x + y * y) % 256,
                                        alpha ? (3 * x + 2 * y + 40) % 256 : 255)
                                .getRGB());
            }
        }
        ImageIO.write(image, "png", root.resolve("a.png").toFile());
        submit("~/a.png -o ~/out --manifest");
        assertThat(manifest("out")).containsEntry("/images/0/thumbhash", hash);
    }

    @Test
    void theDominantColourIsTheCommonestAndNotTheMean() throws IOException {
        submit("~/in/c.jpg -o ~/out --manifest --format png -f resize=40x90,pad,background=#336699");
        assertThat(manifest("out")).containsEntry("/images/0/colour", "#336699");
    }

    @Test
    void sizesThatASmallSourceDoesNotReachShareOneFile() throws IOException {
        String job = "~/in/c.jpg -o ~/out --json --manifest --name {name}-{width} --size 60x --size 200x";
        submit(job);
        assertThat(counts(submit(job + " --size 400x"))).isEqualTo("exit 0, 1 complete");
        assertThat(counts(submit(job + " --size 400x --prune"))).isEqualTo("exit 0, 1 skipped");
        assertThat(files(root.resolve("out"))).containsOnlyKeys("c-60.jpg", "c-120.jpg", "manifest.json");
        assertThat(manifest("out"))
                .containsEntry("/images/0/srcset/jpg", "c-60.jpg 60w, c-120.jpg 120w")
                .doesNotContainKey("/images/0/outputs/2/path");
        assertThat(summary(submit(job + " --size 400x --force"))).containsEntry("/files", "2");
    }

    @Test
    void aKeptDateIsTheSourcesAndHidesNoChange() throws IOException {
        FileTime taken = FileTime.fromMillis(1_500_000_000_123L);
        Files.setLastModifiedTime(root.resolve("in/c.jpg"), taken);
        String job = "~/in/c.jpg -o ~/out --json --keep-dates --dpi ";
        submit(job + 300);
        assertThat(Files.getLastModifiedTime(root.resolve("out/c.jpg"))).isEqualTo(taken);
        assertThat(counts(submit(job + "300 --manifest"))).isEqualTo("exit 0, 1 skipped");
        // Each of these files has the same size and time.
        assertThat(counts(submit(job + 150))).isEqualTo("exit 0, 1 complete");
        assertThat(counts(submit(job + 300))).isEqualTo("exit 0, 1 complete");
        for (int i = 0; i < 4; i++) {
            submit(job + "300 --force");
        }
        assertThat(counts(submit(job + 300))).isEqualTo("exit 0, 1 skipped");
        assertThat(Files.readAllLines(root.resolve("out/.renderfarm/journal"))).hasSize(2);
    }

    @Test
    void eachPageIsAnImageOfItsOwn() throws IOException {
        ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
        try (ImageOutputStream file =
                ImageIO.createImageOutputStream(root.resolve("scan.tif").toFile())) {
            writer.setOutput(file);
            writer.prepareWriteSequence(null);
            for (int width : new int[] {40, 70}) {
                writer.writeToSequence(
                        new IIOImage(new BufferedImage(width, 50, BufferedImage.TYPE_3BYTE_BGR), null, null), null);
            }
            writer.endWriteSequence();
        }
        submit("~/scan.tif -o ~/out --pages all --format png --manifest");
        assertThat(manifest("out"))
                .containsEntry("/images/0/page", "1")
                .containsEntry("/images/0/srcset/png", "scan-1.png 40w")
                .containsEntry("/images/1/source", "scan.tif")
                .containsEntry("/images/1/page", "2")
                .containsEntry("/images/1/width", "70")
                .containsEntry("/images/1/srcset/png", "scan-2.png 70w");
    }
}
