package io.renderfarm.dist.outputs;

import static io.renderfarm.dist.rig.Submitted.counts;
import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When a time or a place differs, content decides. */
class ContentDecidesTest {
    @TempDir
    Path root;

    @BeforeEach
    void makeSources() throws IOException {
        for (String name : List.of("a.jpg", "b.jpg", "trip/2020/c.jpg")) {
            picture(root.resolve("in/" + name));
        }
    }

    private Result submit(String arguments) {
        return Submitted.inThisJvm(root, arguments);
    }

    private void checkOutElsewhere(Path other) throws IOException {
        Trees.copy(root, other, false);
        root = other;
    }

    @Test
    void aFreshCheckoutRendersNothingAndPrunesWhatWasDeleted(@TempDir Path clones) throws IOException {
        String job = "~/in -o ~/out --size 50 --size 20 --manifest --prune --json";
        submit(job);
        Files.delete(root.resolve("in/b.jpg"));

        for (int clone = 0; clone < 3; clone++) {
            checkOutElsewhere(clones.resolve("clone" + clone));
            Result result = submit(job);

            assertThat(counts(result)).isEqualTo("exit 0, 2 skipped");
            assertThat(summary(result).containsKey("/pruned/1")).isEqualTo(clone == 0);
        }
        assertThat(Trees.listedIn(root.resolve("out/manifest.json"))).hasSize(4);
        assertThat(Files.readAllLines(root.resolve("out/.renderfarm/journal"))).hasSize(1 + 4);
    }

    @Test
    void theRunAfterThatReadsNoSource(@TempDir Path clone) throws IOException {
        submit("~/in -o ~/out --shard 0/2");
        submit("~/in -o ~/out --shard 1/2");
        checkOutElsewhere(clone);
        assertThat(counts(submit("~/in -o ~/out --json"))).isEqualTo("exit 0, 3 skipped");

        for (String name : List.of("in/a.jpg", "in/b.jpg", "out/a.jpg")) {
            Path file = root.resolve(name);
            FileTime time = Files.getLastModifiedTime(file);
            Files.setLastModifiedTime(Files.write(file, new byte[(int) Files.size(file)]), time);
        }
        assertThat(counts(submit("~/in -o ~/out --json"))).isEqualTo("exit 0, 3 skipped");
    }

    @Test
    void aMovedInputIsStillTheSameJob() throws IOException {
        submit("~/in -o ~/out");
        Trees.copy(root.resolve("in"), root.resolve("disk2/photos"), false);
        Trees.delete(root.resolve("in"));
        Files.delete(root.resolve("disk2/photos/b.jpg"));

        assertThat(summary(submit("~/disk2/photos -o ~/out --json")))
                .containsEntry("/skipped", "2")
                .containsEntry("/stale", "1");
        assertThat(submit("~/disk2/photos -o ~/out --prune -f flip").out())
                .contains("Pruned 1")
                .doesNotContain("Replaced");
    }

    @Test
    void aFolderThatSharesOnePictureWithAnUnpluggedOneDoesNotInheritItsOutputs() throws IOException {
        submit("~/in -o ~/out");
        picture(root.resolve("card2/a.jpg"));
        Trees.delete(root.resolve("in"));

        assertThat(summary(submit("~/card2 -o ~/out --prune --json")))
                .containsEntry("/skipped", "1")
                .containsEntry("/unclaimed", "2");
        assertThat(files(root.resolve("out"))).hasSize(3);
    }

    @Test
    void twoSourcesOfOneSizeAndTimeThatSwapNamesAreBothMadeAgain() throws IOException {
        Path one = Files.setLastModifiedTime(picture(root.resolve("in/one.bmp")), FileTime.fromMillis(5000));
        Path two = Files.setLastModifiedTime(picture(root.resolve("in/two.bmp")), FileTime.fromMillis(5000));
        submit("~/in -o ~/out");
        Map<String, String> before = files(root.resolve("out"));
        Files.move(one, root.resolve("aside"));
        Files.move(two, one);
        Files.move(root.resolve("aside"), two);

        assertThat(counts(submit("~/in -o ~/out --json"))).isEqualTo("exit 0, 2 complete, 3 skipped");
        assertThat(files(root.resolve("out"))).containsEntry("one.bmp", before.get("two.bmp"));
    }

    @Test
    void aKeptDateFollowsASourceThatWasOnlyTouched() throws IOException {
        submit("~/in -o ~/out --keep-dates");
        Files.setLastModifiedTime(root.resolve("in/a.jpg"), FileTime.fromMillis(7000));

        assertThat(counts(submit("~/in -o ~/out --keep-dates --json"))).isEqualTo("exit 0, 3 skipped");
        assertThat(Files.getLastModifiedTime(root.resolve("out/a.jpg")).toMillis())
                .isEqualTo(7000);
    }

    @Test
    void aScenesFramesAndItsGifSurviveACheckoutButNotAChangedPicture(@TempDir Path clone) throws IOException {
        Files.writeString(
                root.resolve("scene.yaml"),
                "version: 1\ncanvas: 40x30\nframes: 2\nlayers: [{type: image, file: in/a.jpg}]");
        String job = "--scene ~/scene.yaml -o ~/out --gif ~/all.gif --json";
        submit(job);
        checkOutElsewhere(clone);

        assertThat(summary(submit(job))).containsEntry("/skipped", "2").containsKey("/alsoUpToDate/0");

        Files.copy(root.resolve("in/b.jpg"), root.resolve("in/a.jpg"), StandardCopyOption.REPLACE_EXISTING);
        assertThat(summary(submit(job)))
                .containsEntry("/complete", "2")
                .containsKey("/alsoWritten/0")
                .doesNotContainKey("/replaced/0");
    }
}
