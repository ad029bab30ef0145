package io.renderfarm.client.job;

import io.renderfarm.client.tracker.Source;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One source of a job, with all that is to be made of it.
 *
 * @param source named by its path under the INPUT
 * @param location a fingerprint of where it is
 * @param stamp a fingerprint of its location, name and state
 * @param outputs shared among items
 * @param problem why it cannot be rendered, if that is known already
 */
public record Item(
        Source source,
        int group,
        long location,
        long stamp,
        List<OutputSpec> outputs,
        @Nullable String problem) {
    /** What users know it as: its path or URL, or the name of a scene's frame. */
    public String origin() {
        return source.path()
                .map(Path::toString)
                .or(() -> source.url().map(URI::toString))
                .orElseGet(source::name);
    }

    Item withOutputs(List<OutputSpec> fewer) {
        return new Item(source, group, location, stamp, fewer, problem);
    }

    /** The name of the folder that its name is relative to, or its URL's host. */
    String input() {
        if (source.path().isEmpty()) {
            return source.url().map(URI::getHost).orElse("");
        }
        Path path = source.path().get().toAbsolutePath().normalize();
        int index = path.getNameCount() - source.name().split("/", -1).length - 1;
        return index < 0 ? "" : path.getName(index).toString();
    }
}
