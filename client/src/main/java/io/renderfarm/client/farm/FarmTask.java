package io.renderfarm.client.farm;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.client.farm.schedule.Task;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A task with all that is needed to send it and to store its results. Only {@link #completed} is called on the scheduler's thread. */
public abstract class FarmTask extends Task {
    /**
     * One output to make.
     *
     * @param recipe without its assets and draft, which depend on the moment and the worker
     * @param base the folder that the filters' file names are relative to
     * @param remote whether its own destination is in a remote store
     */
    public record Order(Recipe recipe, Path base, boolean stored, boolean remote) {}

    /** One output that was made: in a store, or else in memory. */
    public record Stored(Output output, @Nullable Location target) {}

    @Override
    protected abstract int id();

    protected abstract String name();

    protected abstract Origin origin();

    @Override
    protected final @Nullable String downloadsFrom() {
        List<String> urls = origin().downloads();
        return urls.isEmpty()
                ? null
                : WebAddress.parse(urls.get(urls.size() - 1))
                        .map(WebAddress::origin)
                        .orElse("another scheme");
    }

    protected abstract Map<String, String> variables();

    protected abstract List<Order> orders();

    /** Shows the results before they are named. */
    protected void rendered(Event.Completed result) {}

    /** The final name for the order with this index. */
    protected abstract Location target(int order, @Nullable Format source, Format output) throws IOException;

    /**
     * Is called just before the result of the order with this index takes its final name.
     *
     * @param draft the file in which it waits, if that is on a disk
     * @return false if it is not to take that name
     */
    protected abstract boolean makeWay(int order, Optional<Path> draft) throws IOException;

    /** What the result of the order with this index carries into a remote store; empty for nothing. */
    protected String noteFor(int order) {
        return "";
    }

    /** The outputs stand under their final names. */
    protected abstract void stored();

    protected abstract void completed(Event.Completed result, List<Stored> outputs, String worker);
}
