package io.renderfarm.client.tracker;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Internal;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.asset.FoundAssets;
import io.renderfarm.client.lifecycle.JobWork;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.bucket.BucketLocation;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets renderfarm's own jobs hand internal values to the tracker. It is not part of the supported API.
 */
@Internal
public final class InternalAccess {
    /** Who added an image: it names the outputs, and hears of the image's end on the scheduler's thread, without blocking. */
    public interface Owner extends ImageListener {
        /** Whether this rendition's result is to be stored. */
        boolean stores(int rendition);

        /** Shows the results, one for each rendition, before {@link #target} is asked. */
        void rendered(Event.Completed result);

        /** As {@link Destination#resolve}. */
        Location target(int rendition, @Nullable Format sourceFormat, Format format) throws IOException;

        /** Called just before a result takes its name, which it does not if this returns false. It may wait in a draft. */
        boolean makeWay(int rendition, Optional<Path> draft) throws IOException;

        /** Called once the outputs stand under their names and before the image is complete, on a thread that may block. */
        void stored();
    }

    /** The formats that some worker reads, and those that some worker writes. */
    public record WorkerFormats(Set<Format> readable, Set<Format> writable) {}

    private InternalAccess() {}

    public static void add(FarmTracker tracker, Source source, int id, List<Rendition> renditions, Owner owner) {
        tracker.table.add(new TrackedImage(tracker, source, id, -1, -1, renditions, owner));
    }

    /** The tracker's images, for the lifecycle of the job that it is a part of. */
    public static JobWork work(FarmTracker tracker) {
        return tracker.work;
    }

    /** As {@link Preflight#readableFormats} and its twin, but an embedded worker tries only the codecs that are asked about. */
    public static WorkerFormats formats(Preflight workers) {
        return new WorkerFormats(workers.readable(), workers.writable());
    }

    /** A copy of the source that gives its filters one more variable, such as its page or its focus. */
    public static Source with(Source source, String variable, String value) {
        return source.with(variable, value);
    }

    public static SceneInfo info(Scene scene) {
        return scene.info();
    }

    /** As {@link Scene#frame(int, Map)}, with the files that have been found for it already. */
    public static Source frame(Scene scene, int number, Map<String, String> row, FoundAssets assets, String name) {
        return scene.frame(number, row, assets, name);
    }

    /** With {@code --shared}, lets workers write drafts, and fails if none can. */
    public static void openToWorkers(FarmTracker tracker, Path drafts, Path out) throws IOException {
        tracker.farm.openToWorkers(drafts, out);
    }

    /** Fails unless some worker may upload to this folder. */
    public static void requireUploads(FarmTracker tracker, BucketLocation out) throws IOException {
        tracker.farm.requireUploads(out);
    }

    public static List<WorkerInfo> connected(FarmTracker tracker) {
        return tracker.farm.connected();
    }

    /**
     * Makes the tracker a part of a job that has this name already, and that keeps the registry told itself.
     *
     * @param patienceOnceStarted how long images wait when no worker is left; null for as long as the first is waited for
     */
    public static void partOf(TrackerBuilder builder, String job, @Nullable Duration patienceOnceStarted) {
        builder.job = job;
        builder.patienceOnceStarted = patienceOnceStarted;
    }

    /** The tracker's images are no part of the farm's work: they are not counted, and it is not listed as a job. */
    public static TrackerBuilder uncounted(TrackerBuilder builder) {
        builder.counted = false;
        return builder;
    }

    /** A job file's settings for URLs. The builder's own headers and connections override them. */
    public static void usualUrls(TrackerBuilder builder, UrlAccess access) {
        builder.usualUrls = access;
    }

    public static void scratch(TrackerBuilder builder, Location folder) {
        builder.scratch = folder;
    }

    public static Rendition encoded(Rendition rendition, @Nullable Format format, EncoderSettings encoder) {
        return rendition.encoded(format, encoder);
    }
}
