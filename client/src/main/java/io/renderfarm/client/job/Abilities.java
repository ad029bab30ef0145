package io.renderfarm.client.job;

import io.renderfarm.api.Format;
import io.renderfarm.client.tracker.Preflight;
import io.renderfarm.client.tracker.RefusedException;
import io.renderfarm.client.tracker.Rendition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** What planning asks of the workers. */
public interface Abilities {
    /** Returns the files that a rendition reads, if some worker can make it. */
    List<Path> check(Rendition rendition) throws RefusedException, IOException;

    Set<Format> readableFormats();

    Set<Format> writableFormats();

    /** Those of a tracker's workers. */
    static Abilities of(Preflight workers) {
        return new Abilities() {
            @Override
            public List<Path> check(Rendition rendition) throws RefusedException, IOException {
                return workers.check(rendition);
            }

            @Override
            public Set<Format> readableFormats() {
                return workers.readableFormats();
            }

            @Override
            public Set<Format> writableFormats() {
                return workers.writableFormats();
            }
        };
    }
}
