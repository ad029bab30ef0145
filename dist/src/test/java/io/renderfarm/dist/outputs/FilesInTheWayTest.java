package io.renderfarm.dist.outputs;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A job destroys only what it made and nobody has changed since. */
class FilesInTheWayTest {
    private static final String SMALL = " -f resize=20x20";

    @TempDir
    Path root;

    private Result submit(String arguments) {
        return Submitted.inThisJvm(root, arguments);
    }

    /** Two folders with different pictures under the same names. Returns those in {@code photos}. */
    private Map<String, String> webAndPhotos() throws IOException {
        for (String name : List.of("a.jpg", "it's/b.png")) {
            picture(root.resolve("web/" + name));
            Files.createDirectories(root.resolve("photos/" + name).getParent());
            Files.copy(picture(root.resolve("other-" + name)), root.resolve("photos/" + name));
            Files.write(root.resolve("photos/" + name), new byte[] {1}, StandardOpenOption.APPEND);
        }
        return files(root.resolve("photos"));
    }

    private Map<String, String> backups(Result result) throws IOException {
        return files(Path.of(summary(result).get("/backupFolder")));
    }

    @Test
    void withSwappedArgumentsTheOriginalsAreKeptAndTheCommandInTheSummaryPutsThemBack() throws Exception {
        Map<String, String> originals = webAndPhotos();
        FileTime taken = FileTime.fromMillis(1_500_000_000_000L);
        Files.setLastModifiedTime(root.resolve("photos/a.jpg"), taken);

        assertThat(submit("~/web -o ~/photos --dry-run" + SMALL).out())
                .contains("would back up and replace " + root + "/photos/a.jpg", "Would replace 2 files");
        assertThat(root.resolve("photos/.renderfarm")).doesNotExist();

        Result result = submit("~/web -o ~/photos" + SMALL);
        assertThat(result.exit()).isZero();
        assertThat(result.out()).contains("Replaced 2 files", "photos/.renderfarm/replaced/", "Backups take");
        assertThat(ImageIO.read(root.resolve("photos/a.jpg").toFile()).getWidth())
                .isEqualTo(20);
        assertThat(submit("~/web -o ~/photos --size 9 --prune").out())
                .contains("Pruned 2", "for 2 files")
                .doesNotContain("Replaced");

        String restore = result.out()
                .lines()
                .filter(line -> line.startsWith("  cp "))
                .findFirst()
                .orElseThrow();
        assertThat(new ProcessBuilder("sh", "-c", restore).inheritIO().start().waitFor())
                .isZero();
        assertThat(files(root.resolve("photos"))).containsAllEntriesOf(originals);
        assertThat(Files.getLastModifiedTime(root.resolve("photos/a.jpg"))).isEqualTo(taken);
    }

    @Test
    void puttingBackIncludesHiddenNamesAndLeavesPrivateFoldersPrivate() throws Exception {
        picture(root.resolve("web/a.jpg"));
        Files.createDirectories(root.resolve("photos/.thumbs"));
        Files.writeString(root.resolve("photos/.thumbs/a.jpg"), "mine");
        var ownerOnly = PosixFilePermissions.fromString("rwx------");
        Files.setPosixFilePermissions(root.resolve("photos"), ownerOnly);
        Files.setPosixFilePermissions(root.resolve("photos/.thumbs"), ownerOnly);

        String restore = submit("~/web -o ~/photos --name .thumbs/{name}")
                .out()
                .lines()
                .filter(line -> line.startsWith("  cp "))
                .findFirst()
                .orElseThrow();
        assertThat(new ProcessBuilder("sh", "-c", restore).inheritIO().start().waitFor())
                .isZero();

        assertThat(root.resolve("photos/.thumbs/a.jpg")).hasContent("mine");
        assertThat(Files.getPosixFilePermissions(root.resolve("photos"))).isEqualTo(ownerOnly);
        assertThat(Files.getPosixFilePermissions(root.resolve("photos/.thumbs")))
                .isEqualTo(ownerOnly);
    }

    @ParameterizedTest
    @CsvSource({"{name}-{size}", "{name}-{width}"})
    void anOldOutputStaysIfAKeptFileHasItsReplacementsName(String name) throws IOException {
        picture(root.resolve("in/a.jpg"));
        submit("~/in -o ~/out --size 20 --manifest --name " + name);
        Files.writeString(root.resolve("out/a-10.jpg"), "mine");

        submit("~/in -o ~/out --size 10 --manifest --prune --existing keep --name " + name);

        assertThat(root.resolve("out/a-10.jpg")).hasContent("mine");
        assertThat(root.resolve("out/a-20.jpg")).exists();
        assertThat(Trees.listedIn(root.resolve("out/manifest.json"))).containsOnlyKeys("a-20.jpg");
    }

    @Test
    void aFolderInAnOutputsPlaceIsNamed() throws IOException {
        picture(root.resolve("in/a.jpg"));
        Files.createDirectories(root.resolve("out/a.jpg/inside"));

        assertThat(submit("~/in -o ~/out").err()).contains("cannot write to " + root + "/out/a.jpg: ");
    }

    @Test
    void aFolderInsideTheInputThatIsUsedAsOutKeepsItsOwnPictures() throws IOException {
        picture(root.resolve("lib/a.jpg"));
        Files.move(picture(root.resolve("lib/best/other.jpg")), root.resolve("lib/best/a.jpg"));
        Map<String, String> best = files(root.resolve("lib/best"));

        assertThat(backups(submit("~/lib -o ~/lib/best --json" + SMALL))).isEqualTo(best);
    }

    @Test
    void anotherJobsOutputIsBackedUpAndNeverPruned() throws IOException {
        webAndPhotos();
        submit("~/photos -o ~/out" + SMALL);
        Map<String, String> first = files(root.resolve("out"));

        Result second = submit("~/web -o ~/out --json -f flip");
        submit("~/web -o ~/out --size 9 --prune");

        assertThat(summary(second)).containsKeys("/replaced/0", "/replaced/1");
        assertThat(backups(second)).isEqualTo(first);
    }

    @Test
    void aJobsOwnOutputsNeedNoBackupUntilSomeoneChangesThem() throws IOException {
        picture(root.resolve("in/a.bmp"));
        picture(root.resolve("in/b.bmp"));
        submit("~/in -o ~/out");
        Path edited = root.resolve("out/b.bmp");
        FileTime written = Files.getLastModifiedTime(edited);
        byte[] retouched = Files.readAllBytes(edited);
        retouched[500] ^= 1;
        Files.setLastModifiedTime(Files.write(edited, retouched), written);

        Result result = submit("~/in -o ~/out -f flip --json");

        assertThat(backups(result))
                .containsOnly(Map.entry("b.bmp", Base64.getEncoder().encodeToString(retouched)));
    }

    @Test
    void aFileThatHasTheNewBytesAlreadyIsNotBackedUp() throws IOException {
        picture(root.resolve("in/a.jpg"));
        submit("~/in -o ~/out" + SMALL);
        Files.delete(root.resolve("out/.renderfarm/journal"));

        assertThat(submit("~/in -o ~/out" + SMALL).out()).contains("1 complete").doesNotContain("Replaced", "Backups");
    }

    @Test
    void aLinkInTheWayIsBackedUpAndWhatItLeadsToIsLeft() throws IOException {
        picture(root.resolve("in/a.jpg"));
        picture(root.resolve("in/b.jpg"));
        Path precious = Files.writeString(root.resolve("precious"), "mine");
        Files.createSymbolicLink(Files.createDirectory(root.resolve("out")).resolve("a.jpg"), precious);
        Files.createSymbolicLink(root.resolve("out/b.jpg"), Path.of("nowhere"));

        Path backups = Path.of(summary(submit("~/in -o ~/out --json")).get("/backupFolder"));

        assertThat(precious).hasContent("mine");
        assertThat(Files.readSymbolicLink(backups.resolve("a.jpg"))).isEqualTo(precious);
        assertThat(Files.readSymbolicLink(backups.resolve("b.jpg"))).hasToString("nowhere");
    }

    @Test
    void aFileThatCannotBeBackedUpStaysAndCostsItsImage() throws IOException {
        Map<String, String> originals = webAndPhotos();
        Files.writeString(
                Files.createDirectory(root.resolve("photos/.renderfarm")).resolve("replaced"), "a file");

        Result result = submit("~/web -o ~/photos --json" + SMALL);

        assertThat(counts(result)).isEqualTo("exit 1, 2 errored");
        assertThat(summary(result).get("/errors/0/reason")).contains("cannot be backed up");
        assertThat(files(root.resolve("photos"))).isEqualTo(originals);
    }

    @Test
    void existingReplaceKeepsNoBackupAndSaysSo() throws IOException {
        webAndPhotos();
        assertThat(submit("~/web -o ~/photos --existing replace" + SMALL).out())
                .contains("Replaced 2 files", "with no backup");
        assertThat(root.resolve("photos/.renderfarm/replaced")).doesNotExist();
    }

    @Test
    void existingKeepRendersNothingForThemAndNeverTakesThemOver() throws IOException {
        Map<String, String> originals = webAndPhotos();
        picture(root.resolve("web/new.jpg"));

        Result result = submit("~/web -o ~/photos --existing keep --manifest --json" + SMALL);
        assertThat(counts(result)).isEqualTo("exit 0, 1 complete, 2 skipped");
        assertThat(summary(result))
                .containsEntry("/kept/0", root + "/photos/a.jpg")
                .doesNotContainKey("/kept/2");

        submit("~/web -o ~/photos --size 9 --prune");
        assertThat(files(root.resolve("photos")))
                .containsAllEntriesOf(originals)
                .doesNotContainKey("new.jpg");
    }

    @Test
    void existingFailRefusesTheJobBeforeItWritesAnything() throws IOException {
        Map<String, String> originals = webAndPhotos();
        picture(root.resolve("web/0.jpg"));

        Result result = submit("~/web -o ~/photos --existing fail" + SMALL);

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains("photos/a.jpg is in the way");
        assertThat(files(root.resolve("photos"))).isEqualTo(originals);
    }

    @ParameterizedTest
    @CsvSource({"keep, 'exit 0, 1 complete'", "fail, 'exit 1, 1 errored'"})
    void aNameThatIsKnownOnlyAfterRenderingFollowsTheSameChoice(String existing, String outcome) throws IOException {
        picture(root.resolve("in/a.jpg"));
        Path mine = Files.writeString(Files.createDirectory(root.resolve("out")).resolve("a-120.jpg"), "mine");

        Result result = submit("~/in -o ~/out --json --name {name}-{width} --existing " + existing);

        assertThat(counts(result)).isEqualTo(outcome);
        assertThat(summary(result)).containsEntry("/files", "0");
        assertThat(mine).hasContent("mine");
    }

    @Test
    void assembledFilesReportsAndEditedManifestsAreBackedUpToo() throws IOException {
        Files.writeString(root.resolve("scene.yaml"), "version: 1\ncanvas: 20x20\nframes: 2\nlayers: []\n");
        Files.writeString(root.resolve("all.gif"), "my gif");
        Files.writeString(Files.createDirectory(root.resolve("out")).resolve("report.html"), "my page");
        String job = "--scene ~/scene.yaml -o ~/out --gif ~/all.gif --json --manifest --report";

        assertThat(summary(submit(job + " --dry-run")))
                .containsKey("/replaced/1")
                .doesNotContainKey("/replaced/2");
        assertThat(backups(submit(job)))
                .containsOnlyKeys("report.html", "outside-out" + root.toRealPath() + "/all.gif");
        assertThat(summary(submit(job + " --size 10")))
                .containsKey("/alsoWritten/2")
                .doesNotContainKey("/replaced/0");

        Files.writeString(root.resolve("out/manifest.json"), "\n", StandardOpenOption.APPEND);
        assertThat(backups(submit(job))).containsOnlyKeys("manifest.json");
    }

    @Test
    void aJobWhoseOutIsMovedAwayStopsAndSaysWhy() throws IOException {
        for (int i = 0; i < 3; i++) {
            picture(root.resolve("in/" + i + ".jpg"));
        }
        for (String moment : List.of("\"start\"", "\"complete\",")) {
            Path out = root.resolve("out" + moment.length());
            Result result = Submitted.watched(root, "~/in -o " + out + " --events --manifest", line -> {
                if (line.contains("\"event\":" + moment) && Files.exists(out.resolve(".renderfarm/lock"))) {
                    assertThat(out.toFile().renameTo(new File(out + ".old"))).isTrue();
                }
            });

            assertThat(result.exit()).isEqualTo(1);
            assertThat(summary(result).get("/stopped")).contains("was moved, deleted or unmounted");
            assertThat(out.resolve("manifest.json")).doesNotExist();
        }
    }
}
