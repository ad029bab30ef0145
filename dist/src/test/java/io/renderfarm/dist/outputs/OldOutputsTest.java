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
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An old output goes only when its source is gone on purpose or its replacement exists, and keeps its entry until then. */
class OldOutputsTest {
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

    private Set<String> manifest() throws IOException {
        return Trees.listedIn(root.resolve("out/manifest.json")).keySet();
    }

    @Test
    void aSourceThatIsDamagedOrGoesInMidJobKeepsItsOutputsOfAnotherSize() throws IOException {
        submit("~/in -o ~/out --size 50 --manifest");
        Files.writeString(root.resolve("in/a.jpg"), "damaged");

        Result result = Submitted.watched(root, "~/in -o ~/out --size 40 --prune --manifest --events", line -> {
            if (line.contains("\"start\"")) {
                assertThat(root.resolve("in/trip")
                                .toFile()
                                .renameTo(root.resolve("unplugged").toFile()))
                        .isTrue();
            }
        });

        assertThat(counts(result)).isEqualTo("exit 1, 1 complete, 2 errored");
        assertThat(files(root.resolve("out")))
                .containsOnlyKeys("50/a.jpg", "40/b.jpg", "50/trip/2020/c.jpg", "manifest.json");
        assertThat(manifest()).containsExactly("50/a.jpg", "40/b.jpg", "50/trip/2020/c.jpg");
    }

    @ParameterizedTest
    @CsvSource({"'', {path}", ".gitkeep, {path}", ".gitkeep, {name}", "NOT MOUNTED.txt, {name}"})
    void theOutputsOfAnEmptyMountPointStayWithTheirEntries(String marker, String name) throws IOException {
        String job = "~/in -o ~/out --json --manifest --name " + name;
        submit(job);
        Map<String, String> before = files(root.resolve("out"));
        Trees.delete(root.resolve("in/trip/2020"));
        if (!marker.isEmpty()) {
            Files.writeString(root.resolve("in/trip/" + marker), "");
        }

        submit(job);
        assertThat(summary(submit(job + " --prune")).get("/notPruned")).contains("trip: the folder");
        assertThat(files(root.resolve("out"))).isEqualTo(before);

        Trees.delete(root.resolve("in/trip"));
        assertThat(summary(submit(job + " --prune")).get("/pruned/0")).endsWith("c.jpg");
        assertThat(manifest()).containsExactly("a.jpg", "b.jpg");
    }

    @Test
    void aFolderThatNeverHadPicturesHoldsNothingBack() throws IOException {
        Files.writeString(Files.createDirectory(root.resolve("in/css")).resolve("site.css"), "");
        Files.createDirectory(root.resolve("in/empty"));
        submit("~/in -o ~/out --name {name}");
        Files.delete(root.resolve("in/a.jpg"));

        assertThat(submit("~/in -o ~/out --name {name} --prune").out()).contains("Pruned 1 stale output");
    }

    @Test
    void aPictureWithNoExtensionThatIsDamagedHasNotGone() throws IOException {
        Files.move(root.resolve("in/a.jpg"), root.resolve("in/scan"));
        submit("~/in -o ~/out");
        Files.writeString(root.resolve("in/scan"), "damaged");
        Files.delete(root.resolve("in/b.jpg"));

        assertThat(submit("~/in -o ~/out --prune").out()).contains("scan is still there");
        assertThat(files(root.resolve("out"))).containsOnlyKeys("scan", "trip/2020/c.jpg");
    }

    @Test
    void pruningWithoutTheManifestFlagTakesTheFilesOutOfEveryManifest() throws IOException {
        submit("~/in -o ~/out --size 30 --size 60 --manifest");
        submit("~/in -o ~/out --size 30 --size 60 --manifest=~/data/pictures.json");
        Files.delete(root.resolve("in/b.jpg"));

        assertThat(submit("~/in -o ~/out --size 30 --prune").out())
                .contains("Pruned 4")
                .doesNotContain("Replaced");

        submit("~/in -o ~/fresh --size 30 --manifest");
        assertThat(root.resolve("out/manifest.json")).hasSameTextualContentAs(root.resolve("fresh/manifest.json"));
        assertThat(root.resolve("data/pictures.json")).hasSameTextualContentAs(root.resolve("fresh/manifest.json"));
    }

    @Test
    void outputsOfAnInputThatIsGoneAreCountedAndLeft() throws IOException {
        submit("~/in/a.jpg ~/in/b.jpg -o ~/out");
        submit("~/in/trip -o ~/out");
        Files.delete(root.resolve("in/b.jpg"));

        assertThat(submit("~/in/a.jpg -o ~/out --prune").out())
                .contains("1 earlier output that no job claims", "in/b.jpg is not found");
        assertThat(submit("~/in/a.jpg -o ~/out --dry-run").out()).contains("no job claims " + root + "/out/b.jpg");
        assertThat(summary(submit("~/in/trip -o ~/out --json"))).containsEntry("/unclaimed", "1");
        assertThat(files(root.resolve("out"))).containsOnlyKeys("a.jpg", "b.jpg", "2020/c.jpg");
    }

    @Test
    void twoJobsThatWriteInsideTheirInputDoNotFeedEachOther() throws IOException {
        for (int round = 0; round < 2; round++) {
            submit("~/in -o ~/in/web --size 50");
            assertThat(submit("~/in -o ~/in/thumbs --size 20").out()).contains("Passed over 3 outputs of another job");
        }
        assertThat(files(root.resolve("in/web"))).hasSize(3);
        assertThat(files(root.resolve("in/thumbs"))).hasSize(3);

        picture(root.resolve("in/web/mine.jpg"));
        assertThat(counts(submit("~/in -o ~/in/thumbs --size 20 --json"))).isEqualTo("exit 0, 1 complete, 3 skipped");
        assertThat(counts(submit("~/in/web -o ~/chained --json"))).isEqualTo("exit 0, 4 complete");
    }
}
