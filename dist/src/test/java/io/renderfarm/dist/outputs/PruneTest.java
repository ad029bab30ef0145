package io.renderfarm.dist.outputs;

import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static io.renderfarm.dist.rig.Submitted.summary;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code --prune} removes, and above all what it does not. */
class PruneTest {
    private static final String JOB = "~/in ~/more -o ~/out";

    @TempDir
    Path root;

    private Path out;

    @BeforeEach
    void renderOnceAndDeleteASource() throws IOException {
        out = root.resolve("out");
        for (String name : new String[] {"in/a.jpg", "in/gone.jpg", "in/trip/c.jpg", "more/d.png"}) {
            picture(root.resolve(name));
        }
        assertThat(submit(JOB).exit()).isZero();
        Files.delete(root.resolve("in/gone.jpg"));
    }

    private Result submit(String arguments) {
        return Submitted.inThisJvm(root, arguments);
    }

    private void assertNothingIsPruned(String job, String why) throws IOException {
        Map<String, String> before = files(out);
        Result result = submit(job + " --prune");
        assertThat(result.out() + result.err()).contains(why);
        assertThat(files(out)).containsAllEntriesOf(before);
    }

    @Test
    void aStaleOutputIsCountedThenShownThenRemoved() throws IOException {
        Files.writeString(out.resolve("notes.jpg"), "not ours");
        assertThat(submit(JOB).out()).contains("1 stale output", "gone.jpg", "--prune");
        assertThat(submit(JOB + " --prune --dry-run").out()).contains("would remove " + out.resolve("gone.jpg"));
        assertThat(out.resolve("gone.jpg")).exists();

        assertThat(summary(submit(JOB + " --prune --json")))
                .containsEntry("/pruned/0", out.resolve("gone.jpg").toString());
        assertThat(files(out)).containsOnlyKeys("a.jpg", "trip/c.jpg", "d.png", "notes.jpg");
        assertThat(submit(JOB).out()).contains("3 skipped").doesNotContain("stale");
    }

    @Test
    void theOutputsOfARenditionThatIsGoneGoWithTheirFolders() throws IOException {
        submit(JOB + " --size 20 --force --prune");
        assertThat(files(out)).containsOnlyKeys("20/a.jpg", "20/trip/c.jpg", "20/d.png");
        assertThat(out.resolve("trip")).doesNotExist();
    }

    @Test
    void whatShardsMadeIsPrunedByTheWholeJobAndNeverByAShard() throws IOException {
        submit(JOB + " --size 20 --shard 0/2");
        assertThat(submit(JOB + " --size 20 --shard 1/2").out()).doesNotContain("stale");
        assertNothingIsPruned(JOB + " --shard 0/2", "needs the whole job");
        submit(JOB + " --prune");
        assertThat(files(out)).containsOnlyKeys("a.jpg", "trip/c.jpg", "d.png");
    }

    @Test
    void twoJobsInOneFolderLeaveEachOthersOutputs() throws IOException {
        picture(root.resolve("other/e.jpg"));
        assertThat(submit("~/other -o ~/out --prune").out()).doesNotContain("stale");
        submit(JOB + " --prune");
        assertThat(files(out)).containsOnlyKeys("a.jpg", "trip/c.jpg", "d.png", "e.jpg");
    }

    @Test
    void anOutputThatAnotherJobAsksForTooStays() throws IOException {
        assertThat(submit("~/in/a.jpg -o ~/out").out()).contains("1 skipped");
        submit(JOB + " --size 20 --prune");
        assertThat(files(out)).containsOnlyKeys("a.jpg", "20/a.jpg", "20/trip/c.jpg", "20/d.png");
    }

    @Test
    void aLineOfVersionOneIsThisJobsOnceTheJobHasAskedForIt() throws IOException {
        Path journal = out.resolve(".renderfarm/journal");
        StringBuilder old = new StringBuilder("renderfarm journal 1\n");
        for (String line : Files.readAllLines(journal).stream().skip(1).toList()) {
            String fields = line.substring(9).replaceFirst(",\\S*", "");
            CRC32 check = new CRC32();
            check.update(fields.getBytes(UTF_8));
            old.append("%08x %s\n".formatted(check.getValue(), fields));
        }
        Files.writeString(journal, old);
        assertNothingIsPruned(JOB, "3 skipped");
        assertThat(journal).content().startsWith("renderfarm journal 3\n");
        Files.delete(root.resolve("in/a.jpg"));
        submit(JOB + " --prune");
        assertThat(files(out)).containsOnlyKeys("gone.jpg", "trip/c.jpg", "d.png");
    }

    @Test
    void aSourceThatFailsKeepsOutputsThatAreNamedByTheirWidth() throws IOException {
        submit(JOB + " --name {name}-{width} --prune");
        Files.writeString(root.resolve("in/a.jpg"), "damaged");
        assertNothingIsPruned(JOB + " --name {name}-{width}", "1 errored");
    }

    @Test
    void whatARetryMadeBelongsToTheJob() throws IOException {
        Files.writeString(root.resolve("in/late.jpg"), "damaged");
        submit(JOB);
        picture(root.resolve("in/late.jpg"));
        submit("--list ~/out/.renderfarm/failures.csv -o ~/out");
        assertThat(submit(JOB).out()).contains("4 skipped");
        Files.delete(root.resolve("in/late.jpg"));
        assertThat(submit(JOB + " --prune").out()).contains("Pruned 2 stale outputs");
    }

    @Test
    void anOutputThatWasEditedIsNoLongerOurs() throws IOException {
        Files.writeString(out.resolve("gone.jpg"), "retouched");
        assertNothingIsPruned(JOB, "3 skipped");
    }

    @Test
    void anOutputThatIsNowASourceStays() throws IOException {
        Files.createLink(root.resolve("in/again.jpg"), out.resolve("gone.jpg"));
        assertNothingIsPruned(JOB, "1 complete");
    }

    @Test
    void nothingIsRemovedThroughALinkThatLeavesOut() throws IOException {
        Files.delete(root.resolve("in/trip/c.jpg"));
        Files.delete(root.resolve("in/trip"));
        Files.createSymbolicLink(out.resolve("trip"), Files.move(out.resolve("trip"), root.resolve("archive")));
        assertThat(submit(JOB + " --prune").out()).contains("Pruned 1 stale output");
        assertThat(root.resolve("archive/c.jpg")).exists();
    }

    @Test
    void aSourceThatFailsKeepsItsEarlierOutput() throws IOException {
        Files.writeString(root.resolve("in/a.jpg"), "damaged");
        assertThat(submit(JOB + " --format png --prune").exit()).isEqualTo(1);
        assertThat(files(out)).containsOnlyKeys("a.jpg", "trip/c.png", "d.png");
        assertNothingIsPruned("--list ~/out/.renderfarm/failures.csv -o ~/out", "needs the whole job");
    }

    @Test
    void anInputThatIsEmptyOrMissingStopsAllPruning() throws IOException {
        Files.delete(root.resolve("more/d.png"));
        assertNothingIsPruned(JOB, "more: the folder has no pictures");
        Files.delete(root.resolve("more"));
        assertNothingIsPruned(JOB, "no such file");
        Files.writeString(root.resolve("list.txt"), "in\nmore\n");
        Path listed = picture(root.resolve("in/listed.jpg"));
        submit("--list ~/list.txt -o ~/out");
        Files.delete(listed);
        assertNothingIsPruned("--list ~/list.txt -o ~/out", "Nothing is pruned");
    }

    @Test
    void soDoesAFolderInsideThatHadSourcesAndShowsNothing() throws IOException {
        Files.delete(root.resolve("in/trip/c.jpg"));
        assertNothingIsPruned(JOB, "trip: the folder is empty");
        Files.delete(root.resolve("in/trip"));
        Files.createSymbolicLink(root.resolve("in/trip"), root.resolve("unmounted"));
        assertNothingIsPruned(JOB, "trip: is a link that leads nowhere");

        Files.delete(root.resolve("in/trip"));
        Files.createDirectory(root.resolve("in/never-used"));
        assertThat(submit(JOB + " --prune").out()).contains("Pruned 2 stale outputs");
    }
}
