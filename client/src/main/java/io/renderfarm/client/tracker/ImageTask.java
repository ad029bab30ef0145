package io.renderfarm.client.tracker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.client.farm.FarmTask;
import io.renderfarm.client.farm.Origin;
import io.renderfarm.client.farm.schedule.Needs;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A tracked image as the farm sees it, while it is loading. */
final class ImageTask extends FarmTask {
    private static final Logger LOG = LoggerFactory.getLogger(ImageTask.class);

    private final TrackedImage image;
    private final ImageTable table;
    private @Nullable String log;

    ImageTask(TrackedImage image, ImageTable table) {
        this.image = image;
        this.table = table;
    }

    @Override
    protected int id() {
        return image.id();
    }

    @Override
    protected String name() {
        return image.source().name();
    }

    @Override
    protected Origin origin() {
        return image.source().origin();
    }

    @Override
    protected Map<String, String> variables() {
        return image.source().variables();
    }

    @Override
    protected List<Order> orders() {
        List<Order> orders = new ArrayList<>(image.renditions.size());
        for (Rendition rendition : image.renditions) {
            orders.add(image.owner == null ? rendition.order() : rendition.order(image.owner.stores(orders.size())));
        }
        return orders;
    }

    @Override
    protected Needs needs() {
        List<Recipe> recipes = new ArrayList<>(image.renditions.size());
        image.renditions.forEach(rendition -> recipes.add(rendition.order().recipe()));
        if (origin() instanceof Origin.BlendFrame frame) {
            return Needs.of(table.engine, recipes, null).with(frame.project().blender());
        }
        Format suggested = origin() instanceof Origin.Frame
                ? null
                : Format.ofFileName(image.source().fileName()).orElse(null);
        return Needs.of(table.engine, recipes, suggested);
    }

    @Override
    protected Location target(int order, @Nullable Format source, Format output) throws IOException {
        return image.owner != null
                ? image.owner.target(order, source, output)
                : image.renditions.get(order).target(image.source(), source, output, table.stores);
    }

    @Override
    protected void rendered(Event.Completed result) {
        if (image.owner != null) {
            image.owner.rendered(result);
        }
    }

    /** A program names each of its files itself, so whatever is there is replaced. */
    @Override
    protected boolean makeWay(int order, Optional<Path> draft) throws IOException {
        return image.owner == null || image.owner.makeWay(order, draft);
    }

    @Override
    protected String noteFor(int order) {
        return image.owner == null ? "" : image.owner.noteFor(order);
    }

    @Override
    protected void stored() {
        if (image.owner != null) {
            image.owner.stored();
        }
    }

    @Override
    protected void reached(Event stage) {
        table.listeners.stage(image, stage);
    }

    @Override
    protected void attemptFailed(ErrorDetail detail) {
        if (detail instanceof ErrorDetail.Log printed) {
            log = printed.text();
        }
    }

    @Override
    protected void retrying(String reason, String worker) {
        LOG.debug(
                "{}",
                Printable.of(
                        "job " + table.job + ": " + name() + " will be tried again; on " + worker + ", " + reason));
    }

    @Override
    protected void completed(Event.Completed result, List<Stored> outputs, String worker) {
        table.completed(image, new ImageResult(result, outputs, worker));
    }

    @Override
    protected void failed(Cause cause, String reason, @Nullable String worker) {
        table.errored(image, new ImageError(image.source(), id(), cause, reason, worker, log));
    }

    @Override
    protected void aborted() {
        table.aborted(image);
    }
}
