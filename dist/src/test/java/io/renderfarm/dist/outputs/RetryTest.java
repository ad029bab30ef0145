package io.renderfarm.dist.outputs;

import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.cli.Main;
import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Submitted;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A retry is part of the job that it retries. */
class RetryTest {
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

    private void damage(String... names) throws IOException {
        for (String name : names) {
            Files.writeString(root.resolve("in/" + name), "damaged");
        }
    }

    private List<String> failureLists() {
        return Stream.of(root.resolve("out/.renderfarm").toFile().list())
                .filter(name -> name.startsWith("failures"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCopyOfTheListOrTheSamePipedAddsToTheManifestAndPrunesNothing(boolean piped) throws IOException {
        damage("a.jpg", "trip/2020/c.jpg");
        submit("~/in -o ~/out --manifest");
        for (String repaired : List.of("a.jpg", "trip/2020/c.jpg")) {
            picture(root.resolve("in/" + repaired));
            byte[] list = Files.readAllBytes(root.resolve("out/.renderfarm/failures.csv"));
            Files.write(root.resolve("again.txt"), list);
            InputStream usual = System.in;
            System.setIn(new ByteArrayInputStream(list));
            try {
                assertThat(submit("--list " + (piped ? "-" : "~/again.txt") + " -o ~/out --manifest --prune")
                                .out())
                        .contains("1 complete", "Nothing is pruned: --prune needs the whole job");
            } finally {
                System.setIn(usual);
            }
        }
        submit("~/in -o ~/fresh --manifest");
        assertThat(files(root.resolve("out"))).isEqualTo(files(root.resolve("fresh")));

        Files.delete(root.resolve("in/a.jpg"));
        assertThat(submit("~/in -o ~/out --prune").out()).contains("Pruned 1 stale output");
    }

    @Test
    void aRetryKeepsTheEntriesOfTheJobsOtherInputsButNotOfAFileThatAnotherJobReplaced() throws IOException {
        picture(root.resolve("in/c.bmp"));
        Files.move(picture(root.resolve("other/x.bmp")), root.resolve("other/c.bmp"));
        picture(root.resolve("more/d.jpg"));
        damage("a.jpg");
        submit("~/in ~/more -o ~/out --manifest");
        Files.copy(root.resolve("out/.renderfarm/failures.csv"), root.resolve("again.csv"));
        submit("~/other -o ~/out");
        makeSources();

        submit("--list ~/again.csv -o ~/out --manifest");

        assertThat(Trees.listedIn(root.resolve("out/manifest.json")))
                .containsOnlyKeys("a.jpg", "b.jpg", "trip/2020/c.jpg", "d.jpg");
    }

    @ParameterizedTest
    @ValueSource(strings = {"backup", "replace"})
    void aRetryOverwritesNoSourceOfItsJob(String existing) throws IOException {
        byte[] original = Files.readAllBytes(picture(root.resolve("in/a-20.jpg")));
        String how = " -o ~/in --size 20 --name {name}-{width} --existing " + existing;
        assertThat(submit("~/in/a.jpg ~/in/a-20.jpg" + how).err()).contains("would overwrite a source");

        Result retry = submit("--list ~/in/.renderfarm/failures.csv" + how);

        assertThat(retry.exit()).isEqualTo(1);
        assertThat(retry.err()).contains("a-20.jpg would overwrite a source");
        assertThat(root.resolve("in/a-20.jpg")).hasBinaryContent(original);
    }

    @Test
    void aRetryReplacesTheJobsOwnOldOutputWithNoBackup() throws IOException {
        submit("~/in -o ~/out");
        damage("a.jpg");
        submit("~/in -o ~/out");
        Files.copy(root.resolve("in/b.jpg"), root.resolve("in/a.jpg"), StandardCopyOption.REPLACE_EXISTING);

        assertThat(submit("--list ~/out/.renderfarm/failures.csv -o ~/out").out())
                .contains("1 complete")
                .doesNotContain("Replaced");
    }

    @Test
    void theHintIsAWholeCommandThatDoesWhatTheJobWouldHave() throws IOException {
        String flags =
                " --size 30 --size=x20 -f flip -f rotate=-90 --progressive --quality 50 --manifest --name {name}-{width}";
        damage("a.jpg");
        String hint = submit("~/in --base ~/in -o ~/out --prune --force" + flags)
                .out()
                .lines()
                .reduce((earlier, last) -> last)
                .orElseThrow();
        picture(root.resolve("in/a.jpg"));

        assertThat(hint).startsWith("  renderfarm submit --list ");
        String[] words =
                hint.strip().replace("'", "").replaceFirst("renderfarm ", "").split(" ");
        assertThat(Main.run(new PrintWriter(new StringWriter()), new PrintWriter(System.err, true, UTF_8), words))
                .isZero();

        submit("~/in -o ~/fresh" + flags);
        assertThat(files(root.resolve("out"))).isEqualTo(files(root.resolve("fresh")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"whole", "other shards", "each list"})
    void aShardsListDoesNotOutliveALaterCleanRun(String how) throws IOException {
        damage("a.jpg", "b.jpg", "trip/2020/c.jpg");
        for (int shard = 0; shard < 3; shard++) {
            submit("~/in -o ~/out --shard " + shard + "/3");
        }
        List<String> lists = failureLists();
        assertThat(lists).hasSizeGreaterThan(1);
        makeSources();

        if (how.equals("whole")) {
            submit("~/in -o ~/out");
        } else if (how.equals("other shards")) {
            submit("~/in -o ~/out --shard 0/2");
            submit("~/in -o ~/out --shard 1/2");
        } else {
            for (int done = 1; done <= lists.size(); done++) {
                submit("--list ~/out/.renderfarm/" + lists.get(done - 1) + " -o ~/out");
                assertThat(failureLists()).containsExactlyInAnyOrderElementsOf(lists.subList(done, lists.size()));
            }
        }
        assertThat(failureLists()).isEmpty();
    }

    @Test
    void aRetryOfSomeRowsLeavesTheOthersListed() throws IOException {
        damage("a.jpg", "b.jpg");
        submit("~/in -o ~/out");
        Path list = root.resolve("out/.renderfarm/failures.csv");
        List<String> rows = Files.readAllLines(list);
        Files.write(root.resolve("some.csv"), rows.subList(0, 2));
        makeSources();

        assertThat(submit("--list ~/some.csv -o ~/out").exit()).isZero();
        assertThat(Files.readAllLines(list)).containsExactly(rows.get(0), rows.get(2));
    }
}
