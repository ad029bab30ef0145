package io.renderfarm.client.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A list of failures has a row for each page. */
class RepeatedPagesTest {
    @Test
    void aFileThatIsListedForEachOfItsPagesGivesThemOnce(@TempDir Path out) throws Exception {
        Sources sources =
                new Sources(OutFolder.of(out), null, new Selection(Set.of(), new PageRange(1, 3)), Preparation.UNSEEN);
        List<OutputSpec> outputs = OutputFlags.NONE.specs();
        for (String name : List.of("a", "a", "a", "b")) {
            sources.add(Input.argument("http://127.0.0.1/" + name + ".pdf"), outputs);
        }
        assertThat(sources.items()).extracting(item -> item.page).containsExactly(1, 2, 3, 1, 2, 3);
    }
}
