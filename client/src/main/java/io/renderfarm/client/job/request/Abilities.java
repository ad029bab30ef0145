package io.renderfarm.client.job.request;

import io.renderfarm.api.Format;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.Preflight;
import io.renderfarm.client.tracker.RefusedException;
import io.renderfarm.client.tracker.Rendition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** What planning asks of the workers. */
public record Abilities(Checker checker, Set<Format> readable, Set<Format> writable) {
    /** As {@link Preflight#check}. */
    public interface Checker {
        List<Path> check(Rendition rendition) throws RefusedException, IOException;
    }

    public static Abilities of(Preflight workers) {
        InternalAccess.WorkerFormats formats = InternalAccess.formats(workers);
        return new Abilities(workers::check, formats.readable(), formats.writable());
    }
}
