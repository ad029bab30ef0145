package io.renderfarm.client.job.run;

import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.job.source.FoundSource;
import io.renderfarm.client.job.source.SourceState;
import io.renderfarm.client.tracker.Source;
import java.nio.file.Path;
import java.util.List;

/** Stand-ins for a plan's items. */
final class Items {
    private Items() {}

    static Item inGroup(int group) {
        FoundSource source = new FoundSource(
                Source.of(Path.of("a.jpg")),
                group,
                0,
                new SourceState(0, 0, 0, 0),
                List.of(),
                0,
                new FoundSource.Part(0, ""),
                null,
                null);
        return new Item(0, source, List.of());
    }
}
