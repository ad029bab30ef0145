package io.renderfarm.dist.submit;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Format;
import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which files and pages a job takes, what it names them, and what it says of the rest. */
class IncludeAndPagesTest {
    @TempDir
    Path root;

    private Path out;

    @BeforeEach
    void fillAFolder() throws IOException {
        out = root.resolve("out");
        picture(root.resolve("in/a.jpg"));
        for (String name : List.of("a.psd", "a.jxl", "b.PSD", "a.NEF", "b.cr3", "notes.txt", "._a.psd")) {
            Files.writeString(root.resolve("in").resolve(name), "never read");
        }
        Files.writeString(root.resolve("in/dot.pgm"), "P2 2 1 255 0 255\n");
    }

    private Result submit(String arguments) {
        return Submitted.inThisJvm(root, arguments + " -o ~/out");
    }

    @Test
    void aFolderGivesOnlyTheUsualFormatsAndTheSummaryCountsTheRestByKind() throws IOException {
        assertThat(submit("~/in").out())
                .contains(
                        "1 JPEG XL file, 2 PSD files, 1 PNM file, which --include jxl,psd,pnm would take",
                        "2 camera raw files",
                        "2 files that are not pictures");
        assertThat(files(out)).containsOnlyKeys("a.jpg");
        assertThat(summary(submit("~/in --json")))
                .containsEntry("/passedOver", "8")
                .containsEntry("/passedOverKinds/psd", "2")
                .containsEntry("/passedOverKinds/raw", "2");
    }

    @Test
    void aFileIsTakenByItsNameAPatternForItsFormatOrInclude() throws IOException {
        for (String job : List.of("~/in/dot.pgm", "~/in/*.pgm", "~/in --include pnm")) {
            assertThat(submit(job + " --force").exit()).as(job).isZero();
            assertThat(ImageIO.read(out.resolve("dot.jpg").toFile()).getWidth()).isEqualTo(2);
            Files.delete(out.resolve("dot.jpg"));
        }
        assertThat(submit("~/in --include psd").err()).contains("would both be written");
        assertThat(submit("~/in --include pfd").err()).contains("'pfd'", "pdf");
        assertThat(submit("~/in --include nef").err()).contains("camera raw");
    }

    @Test
    void aNameThatEndsAsAFormatWhichIsNeverWrittenStillChoosesNone() throws IOException {
        assertThat(Format.ofFileName("favicon.ico")).isEmpty();
        submit("~/in --name {name}.psd");
        assertThat(files(out)).containsOnlyKeys("a.psd.jpg");
    }

    @Test
    void eachPageIsAnImageWithANameOfItsOwn() throws Exception {
        OutsideTool.runLine(root, "convert -size 10x8 xc:red -size 20x8 xc:lime -size 30x8 xc:blue in/scan.tif");
        assertThat(counts(submit("~/in --pages 2-9 --format png --json"))).isEqualTo("exit 0, 3 complete");
        assertThat(files(out)).containsOnlyKeys("a.png", "scan-2.png", "scan-3.png");
        assertThat(ImageIO.read(out.resolve("scan-3.png").toFile()).getRGB(29, 0))
                .isEqualTo(0xff0000ff);
        assertThat(counts(submit("~/in --pages all --format png --json"))).isEqualTo("exit 0, 1 complete, 3 skipped");

        submit("~/in --pages 2 --name {name}/{page}.png --prune");
        assertThat(files(out)).containsOnlyKeys("a/1.png", "scan/2.png");
        assertThat(summary(submit("~/in --pages 4 --json")))
                .containsEntry("/errors/0/reason", "page 4: the file has only 3 pages");
        assertThat(submit("~/in --pages 3-2").err()).contains("is not a range");

        Files.writeString(root.resolve("in/scan.tif"), "");
        assertThat(submit("~/in --pages 2 --name {name}/{page}.png --prune").out())
                .contains("Nothing is pruned");
        assertThat(out.resolve("scan/2.png")).exists();
    }

    @Test
    void thePagesOfAPdfAreCountedWithoutAWorkerThatReadsIt() throws IOException {
        Files.writeString(root.resolve("in/two.pdf"), """
                %PDF-1.4
                1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
                2 0 obj <</Type/Pages/Count 2/Kids[3 0 R 4 0 R]>> endobj
                3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 144 72]>> endobj
                4 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 72 144]>> endobj
                trailer <</Root 1 0 R/Size 5>>
                %%EOF
                """);
        Files.writeString(root.resolve("in/bad.pdf"), "%PDF-1.4\nnothing more");
        assertThat(submit("~/in http://127.0.0.1:1/far.pdf --include pdf --pages all --dry-run")
                        .out())
                .contains("two-1.jpg", "two-2.jpg", "bad.pdf would fail", "give --pages an end")
                .doesNotContain("two-3");
    }
}
