package io.renderfarm.dist.submit;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code submit} on the embedded worker, in this JVM. An argument's {@code ~} stands for the test's folder. */
class SubmitTest {
    @TempDir
    Path root;

    private Path out;

    @BeforeEach
    void sources() throws IOException {
        out = root.resolve("out");
        picture(root.resolve("in/a.jpg"));
        picture(root.resolve("in/b.png"));
        picture(root.resolve("in/trip/c [1] 100%.jpg"));
    }

    private Result submit(String arguments) {
        return Submitted.inThisJvm(root, arguments);
    }

    private BufferedImage output(String name) throws IOException {
        return ImageIO.read(out.resolve(name).toFile());
    }

    private String size(String name) throws IOException {
        return output(name).getWidth() + "x" + output(name).getHeight();
    }

    @Test
    void fitsEachSizeWithoutEnlargingAndThenAppliesTheFilters() throws IOException {
        Files.writeString(root.resolve("in/Thumbs.db"), "x");
        Result result = submit("~/in -o ~/out --size 60 --size 500x500 --size x20 -f rotate=90 --format png");

        assertThat(result.exit()).as(result.err()).isZero();
        assertThat(result.out()).contains("3 complete", "Wrote 9 files", "Passed over 1 file");
        assertThat(result.err()).doesNotContain("\r", "\u001b");
        assertThat(List.of(size("60/a.png"), size("500x500/b.png"), size("x20/trip/c [1] 100%.png")))
                .containsExactly("40x60", "80x120", "20x30");
        assertThat(output("500x500/b.png").getRGB(70, 10)).isEqualTo(0xffff0000);
    }

    @Test
    void transparencyIsFlattenedOnTheBackgroundAndQualityCounts() throws IOException {
        ImageIO.write(
                new BufferedImage(8, 8, BufferedImage.TYPE_INT_ARGB),
                "png",
                root.resolve("clear.png").toFile());
        submit("~/clear.png -o ~/out --format jpg --background navy");
        Color flat = new Color(output("clear.jpg").getRGB(4, 4));
        assertThat(flat.getBlue()).isBetween(126, 130);
        assertThat(flat.getRed() + flat.getGreen()).isLessThan(4);

        submit("~/in/a.jpg -o ~/out --quality 10 --name low");
        submit("~/in/a.jpg -o ~/out --quality 95 --name high");
        assertThat(Files.size(out.resolve("low.jpg"))).isLessThan(Files.size(out.resolve("high.jpg")) / 2);
    }

    @Test
    void aRerunDoesOnlyWhatIsMissingOrChangedAndGivesTheSameBytes() throws IOException {
        String job = "~/in -o ~/out --size 60 --size 20 --json";
        assertThat(counts(submit(job))).isEqualTo("exit 0, 3 complete");
        assertThat(counts(submit(job))).isEqualTo("exit 0, 3 skipped");
        Map<String, String> first = files(out);
        FileTime sibling = Files.getLastModifiedTime(out.resolve("60/a.jpg"));

        Files.delete(out.resolve("20/a.jpg"));
        Files.write(out.resolve("60/b.png"), new byte[10]);
        assertThat(counts(submit(job))).isEqualTo("exit 0, 2 complete, 1 skipped");
        assertThat(files(out)).isEqualTo(first);
        assertThat(Files.getLastModifiedTime(out.resolve("60/a.jpg"))).isEqualTo(sibling);

        Files.copy(picture(root.resolve("in/new.jpg")), root.resolve("in/a.jpg"), StandardCopyOption.REPLACE_EXISTING);
        assertThat(counts(submit(job))).isEqualTo("exit 0, 2 complete, 2 skipped");
        assertThat(out.resolve("20/a.jpg")).hasSameBinaryContentAs(out.resolve("20/new.jpg"));

        for (String change : List.of(" --force", " -f flip", " --quality 50", " --keep-metadata", "")) {
            assertThat(counts(submit(job + change))).as(change).isEqualTo("exit 0, 4 complete");
        }
    }

    @Test
    void aChangedOverlayRedoesEverythingAndATouchedOneNothing() throws IOException {
        Path logo = picture(root.resolve("logo.png"));
        String job = "~/in -o ~/out -f overlay=~/logo.png --json";
        assertThat(counts(submit(job))).isEqualTo("exit 0, 3 complete");
        Files.setLastModifiedTime(logo, FileTime.fromMillis(1000));
        assertThat(counts(submit(job))).isEqualTo("exit 0, 3 skipped");
        Files.copy(root.resolve("in/b.png"), logo, StandardCopyOption.REPLACE_EXISTING);
        assertThat(counts(submit(job))).isEqualTo("exit 0, 3 complete");
    }

    @Test
    void aTreeThatMovesAsAWholeIsStillUpToDate(@TempDir Path elsewhere) throws IOException {
        submit("~/in -o ~/out");
        Files.move(root.resolve("in"), elsewhere.resolve("in"));
        Files.move(out, elsewhere.resolve("out"));
        root = elsewhere;
        assertThat(counts(submit("~/in -o ~/out --json"))).isEqualTo("exit 0, 3 skipped");
    }

    @Test
    void badFilesAreReportedAndTheirListPutsOutputsWhereTheFirstRunWould() throws IOException {
        String name = "trip/=bad,\u001b[2J\"\n.jpg";
        Path bad = Files.writeString(root.resolve("in").resolve(name), "not a picture");
        String flags = " -o ~/out --size 20 --name {input}/{path} --json";

        Result first = submit("~/in" + flags);
        assertThat(counts(first)).isEqualTo("exit 1, 3 complete, 1 errored");
        assertThat(summary(first))
                .containsEntry("/errors/0/source", bad.toString())
                .containsEntry("/status", "12")
                .containsEntry("/total", "4");
        assertThat(first.err())
                .contains("bad,\\x1b[2J", summary(first).get("/errors/0/reason"))
                .doesNotContain("\u001b");
        assertThat(files(out)).hasSize(3);

        Files.copy(root.resolve("in/a.jpg"), bad, StandardCopyOption.REPLACE_EXISTING);
        Path list = Path.of(summary(first).get("/failureList"));
        assertThat(counts(submit("--list " + list + flags))).isEqualTo("exit 0, 1 complete");
        assertThat(out.resolve("20/in").resolve(name)).exists();
        assertThat(list).doesNotExist();
        assertThat(counts(submit("~/in" + flags))).isEqualTo("exit 0, 4 skipped");
    }

    @Test
    void theSummarySaysWhereFramesWereDropped() throws IOException {
        ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
        try (var file = ImageIO.createImageOutputStream(root.resolve("two.gif").toFile())) {
            writer.setOutput(file);
            writer.prepareWriteSequence(null);
            for (String frame : List.of("in/a.jpg", "in/b.png")) {
                writer.writeToSequence(
                        new IIOImage(ImageIO.read(root.resolve(frame).toFile()), null, null), null);
            }
            writer.endWriteSequence();
        }
        assertThat(submit("~/two.gif -o ~/out --format jpg").out()).containsPattern("Note: .*frame.*two.gif");
    }

    @Test
    void aJobFileRunsItsGroupsLowestFirstAndTakesItsFailuresBack() throws IOException {
        Files.writeString(root.resolve("in/trip/bad.jpg"), "");
        Files.writeString(root.resolve("job.yaml"), """
                version: 1
                output: out
                groups:
                  - {id: 7, sources: in/trip, renditions: {small: {size: 30, format: png}}}
                  - {id: 0, sources: "in/*.*", renditions: {square: {filters: "resize=10x10,cover"}}}
                """);
        Result result = submit("--job ~/job.yaml --events --slots 1");

        assertThat(result.out()
                        .lines()
                        .map(Submitted::json)
                        .filter(event -> event.get("/event").equals("group")))
                .extracting(event -> event.get("/group") + " " + event.get("/statusText"))
                .containsExactly("0 COMPLETE", "7 ERRORED|COMPLETE");
        assertThat(counts(result)).isEqualTo("exit 1, 3 complete, 1 errored");
        assertThat(size("square/b.png")).isEqualTo("10x10");

        picture(root.resolve("in/trip/bad.jpg"));
        assertThat(submit("--job ~/job.yaml --list ~/out/.renderfarm/failures.csv")
                        .exit())
                .isZero();
        assertThat(size("small/bad.png")).isEqualTo("30x20");
        assertThat(submit("--job ~/job.yaml").out()).contains("group 0 finished: 0 complete, 2 skipped");
    }

    @Test
    void aListKeepsPathsUnderItsBaseAndAMissingRowIsOneError() throws IOException {
        Files.writeString(
                root.resolve("list.txt"),
                "in/a.jpg\r\n\"in/trip/c [1] 100%.jpg\"\r\nin/gone.jpg\r\n",
                StandardCharsets.UTF_16);
        Result result = submit("--list ~/list.txt --base ~/in -o ~/out --json");
        assertThat(counts(result)).isEqualTo("exit 1, 2 complete, 1 errored");
        assertThat(summary(result).get("/errors/0/reason")).contains("no such file");
        assertThat(files(out)).containsOnlyKeys("a.jpg", "trip/c [1] 100%.jpg");
    }

    @Test
    void shardsAtTheSameTimeMakeWhatOneRunMakes() throws IOException {
        for (int i = 0; i < 20; i++) {
            picture(root.resolve("in/" + i + ".jpg"));
        }
        List<CompletableFuture<Result>> shards = IntStream.range(0, 3)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> submit("~/in -o ~/out --size 20 --json --shard " + i + "/3"),
                        task -> new Thread(task).start()))
                .toList();
        List<Integer> done = shards.stream()
                .map(shard -> Integer.valueOf(summary(shard.join()).get("/complete")))
                .toList();

        assertThat(done).allMatch(count -> count > 0);
        assertThat(done.stream().mapToInt(count -> count).sum()).isEqualTo(23);
        submit("~/in -o ~/whole --size 20");
        assertThat(files(out)).isEqualTo(files(root.resolve("whole")));
        assertThat(counts(submit("~/in -o ~/out --size 20 --json"))).isEqualTo("exit 0, 23 skipped");
    }

    @Test
    void aScenesFramesAreJournalledLikeAnyOtherSource() throws IOException {
        Files.writeString(
                root.resolve("scene.yaml"),
                "version: 1\ncanvas: 40x30\nframes: 3\nlayers: [{type: image, file: in/a.jpg}]");
        assertThat(counts(submit("--scene ~/scene.yaml -o ~/out --frames 1-2 --json")))
                .isEqualTo("exit 0, 2 complete");
        assertThat(counts(submit("--scene ~/scene.yaml -o ~/out --gif ~/all.gif --json")))
                .isEqualTo("exit 0, 1 complete, 2 skipped");
        assertThat(root.resolve("all.gif")).isNotEmptyFile();
        Files.copy(root.resolve("in/b.png"), root.resolve("in/a.jpg"), StandardCopyOption.REPLACE_EXISTING);
        assertThat(counts(submit("--scene ~/scene.yaml -o ~/out --json"))).isEqualTo("exit 0, 3 complete");
    }

    @Test
    void aDryRunShowsWhatIsLeftToWriteAndWritesNothing() throws IOException {
        assertThat(submit("~/in -o ~/out --size 20 --dry-run").out())
                .contains(root + "/in/a.jpg -> " + out + "/20/a.jpg", "Would write 3 files");
        assertThat(out).doesNotExist();
        submit("~/in -o ~/out --size 20");
        Files.delete(out.resolve("20/b.png"));
        assertThat(summary(submit("~/in -o ~/out --size 20 --dry-run --json")))
                .containsEntry("/skipped", "2")
                .containsEntry("/planned/0/outputs/0", out + "/20/b.png");
        assertThat(out.resolve("20/b.png")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "-o ~/out|nothing to render",
                "~/in|-o OUT",
                "~/nowhere -o ~/out|nowhere: no such file",
                "~/in -o ~/in/a.jpg|is a file",
                "~/in -o ~/in/a.jpg/out|cannot write in",
                "~/in -o ~/out --szie 5|--size",
                "~/in -o ~/out --quality 0|from 1 to 100",
                "~/in -o ~/out -f grayscal|grayscale",
                "~/in -o ~/out -f blur=much|much",
                "~/in -o ~/out -f overlay=~/gone.png|gone.png",
                "~/in -o ~/out --format webp|libvips",
                "~/in -o ~/out --shard 2/2|counted from 0",
                "~/in -o ~/out --report ~/in/a.jpg|names an .html file",
                "~/in -o ~/out --wait soon|not a duration",
                "~/in -o ~/out --name same.png|would both be written",
                "--job ~/job.yaml -o ~/out|job.yaml:8: ",
                "--job ~/job.yaml -o ~/out --size 5|set them there"
            })
    void aBadJobIsRefusedAndLeavesNoTrace(String arguments, String message) throws IOException {
        Files.writeString(
                root.resolve("job.yaml"),
                "version: 1\ngroups:\n- sources: in\n  renditions:\n    a:\n      filters:\n      - flip\n      - sharpn\n");
        Result result = submit(arguments);
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(message).doesNotContain("Exception");
        assertThat(result.out()).isEmpty();
        assertThat(out).doesNotExist();
    }

    @Test
    void withNoRegistryItSaysSoAndExits3() {
        Result result = submit("~/in -o ~/out --wait 0 --registry 127.0.0.1:" + Processes.freePort());
        assertThat(result.exit()).isEqualTo(3);
        assertThat(result.err()).contains("no registry", "renderfarm registry");
        assertThat(out).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"--max-bytes,100", "--max-pixels,9599", "--max-output-pixels,9599"})
    void aLimitThatIsSetRefusesWhatIsOverItAndNamesItsFlag(String flag, String value) {
        Result result = submit("~/in -o ~/out --json " + flag + " " + value);
        assertThat(counts(result)).isEqualTo("exit 1, 3 errored");
        assertThat(summary(result).get("/errors/0/reason")).contains(flag);
    }

    @Test
    void aContactSheetHasTheColumnsThatWereAskedFor() throws IOException {
        Files.writeString(
                root.resolve("scene.yaml"),
                "version: 1\ncanvas: 40x30\nframes: 6\nlayers: [{type: image, file: in/a.jpg}]");
        assertThat(
                        counts(
                                submit(
                                        "--scene ~/scene.yaml -o ~/out --sprite-sheet ~/out/sprites.png --contact-sheet ~/out/contact.png --columns 2 --json")))
                .isEqualTo("exit 0, 6 complete");
        assertThat(size("sprites.png")).isEqualTo("80x90");
        assertThat(output("contact.png").getHeight())
                .isGreaterThan(output("contact.png").getWidth());
    }
}
