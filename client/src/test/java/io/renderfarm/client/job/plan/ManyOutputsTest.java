package io.renderfarm.client.job.plan;

import static io.renderfarm.client.job.plan.Planning.flags;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.request.Input;
import io.renderfarm.client.job.request.OutputFlags;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.source.Sources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans with enough sources to be packed, and for their one output folder to be listed and not asked about each. */
class ManyOutputsTest {
    private static final int MANY = 1_200;

    @TempDir
    private Path root;

    private OutFolder out;
    private Sources sources;

    private void add(String source, int group, String name, List<OutputSpec> outputs) throws Exception {
        if (sources == null) {
            out = OutFolder.of(root.resolve("out"));
            sources = Planning.sourcesFor(out);
        }
        sources.add(new Input(source, root, group, name, "", true), outputs);
    }

    /** The one file under many names, and then under one more. */
    private Plan planEndingWith(String last) throws Exception {
        List<OutputSpec> outputs = OutputFlags.NONE.specs();
        for (int i = 0; i < MANY; i++) {
            add("a.jpg", 0, "x/" + i + ".jpg", outputs);
        }
        add("b.jpg", 0, last, outputs);
        return new Planning(root).plan(sources, out);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x/last.jpg", "x/LAST.jpg", "x/last one.jpg"})
    void theLastOutputOverwritesNoSourceEither(String last) throws Exception {
        new Planning(root).files("a.jpg", "b.jpg", "out/x/7.jpg");
        Files.createLink(root.resolve("out").resolve(last), root.resolve("a.jpg"));
        assertThatThrownBy(() -> planEndingWith(last)).hasMessageContainingAll(last, "would overwrite a source");
    }

    @Test
    void aCollisionWithTheFirstOfManyNamesBothSources() throws Exception {
        new Planning(root).files("a.jpg", "b.jpg");
        assertThatThrownBy(() -> planEndingWith("x/0.jpg")).hasMessageContainingAll("a.jpg and", "b.jpg would both");
    }

    @Test
    void itemsComeBackAsTheyWereFoundAndLowerGroupsFirst() throws Exception {
        new Planning(root).files("a b.jpg");
        record Found(int group, String name, String origin, String problem) {}
        List<OutputSpec> outputs = OutputFlags.NONE.specs();
        List<Found> expected = new ArrayList<>();
        Random random = new Random(1);
        for (int i = 0; i < MANY; i++) {
            String source = List.of("a b.jpg", "gone/" + i + ".jpg", "http://127.0.0.1/" + i + ".jpg?w=" + i)
                    .get(random.nextInt(3));
            Found found = new Found(
                    random.nextInt(9) - 4,
                    i + ".jpg",
                    source.startsWith("http") ? source : root.resolve(source).toString(),
                    source.startsWith("gone") ? "no such file or folder" : null);
            add(source, found.group(), found.name(), outputs);
            expected.add(found);
        }
        expected.sort(Comparator.comparingInt(Found::group));
        assertThat(new Planning(root).plan(sources, out).items())
                .extracting(item -> new Found(item.group(), item.found().name(), item.origin(), item.problem()))
                .containsExactlyElementsOf(expected);
    }

    @Test
    void aSourceInTwoGroupsKeepsInTheLaterOnlyWhatTheEarlierDoesNotMake() throws Exception {
        new Planning(root).files("a.jpg");
        List<OutputSpec> both = flags(null, null, "8", "9").specs();
        for (int i = 0; i < 40; i++) {
            add("a.jpg", 2, i + ".jpg", both);
            add("a.jpg", 1, i + ".jpg", both.subList(0, 1));
            add("a.jpg", 3, i + ".jpg", both);
        }
        assertThat(Planning.names(new Planning(root).plan(sources, out)))
                .containsExactlyElementsOf(IntStream.range(0, 80)
                        .mapToObj(i -> (8 + i / 40) + "/" + i % 40 + ".jpg")
                        .toList());
    }
}
