package io.renderfarm.client.tracker;

import io.renderfarm.api.Status;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** An image that was added to a tracker. */
public final class TrackedImage {
    private final FarmTracker tracker;
    private final Source source;
    private final int id;
    private final int width;
    private final int height;
    final List<Rendition> renditions;
    final InternalAccess.@Nullable Owner owner;

    // The ImageTable's lock guards the fields from here on.
    volatile int status;
    volatile @Nullable ImageError error;

    @Nullable
    ImageResult result;

    @Nullable
    ImageTask task;

    @Nullable
    CompletableFuture<ImageResult> future;

    boolean removed;

    TrackedImage(
            FarmTracker tracker,
            Source source,
            int id,
            int width,
            int height,
            List<Rendition> renditions,
            InternalAccess.@Nullable Owner owner) {
        this.width = width;
        this.height = height;
        this.tracker = tracker;
        this.source = source;
        this.id = id;
        this.renditions = renditions;
        this.owner = owner;
    }

    /** The source, as it was added. */
    public Source source() {
        return source;
    }

    /** Its group. */
    public int id() {
        return id;
    }

    /** 0 if it has not started, and then one of the {@link Status} flags. */
    public int status() {
        return status;
    }

    /**
     * Its result. Like any wait, this starts its group. The future fails with {@link ImageFailedException} if the image
     * is ERRORED, and is cancelled if it is ABORTED or removed. Cancelling the future does not stop the image.
     */
    public CompletableFuture<ImageResult> future() {
        return tracker.futureOf(this);
    }

    /** Why it failed, if it is ERRORED. */
    public Optional<ImageError> error() {
        return Optional.ofNullable(error);
    }

    boolean addedAt(int width, int height) {
        return this.width == width && this.height == height;
    }

    @Override
    public String toString() {
        return source + " (ID " + id + ", " + Status.describe(status) + ")";
    }
}
