package io.renderfarm.client.job.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.job.Preparation;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.request.Input;
import io.renderfarm.client.job.request.OutputFlags;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.request.PageRange;
import io.renderfarm.client.job.request.Selection;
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
        assertThat(sources.found()).extracting(FoundSource::page).containsExactly(1, 2, 3, 1, 2, 3);
    }
}
