package io.renderfarm.client.tracker;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Internal;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.asset.FoundAssets;
import io.renderfarm.client.blend.BlendProject;
import io.renderfarm.client.lifecycle.JobWork;
import io.renderfarm.client.store.Location;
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

        /** What a result carries into a remote store, as in {@code RemoteLocation.signUpload}. */
        String noteFor(int rendition);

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

    public static BlendProject project(BlendFile blend) {
        return blend.project();
    }

    public static SceneInfo info(Scene scene) {
        return scene.info();
    }

    /** As {@link Scene#frame(int, Map)}, with the files that have been found for it already. */
    public static Source frame(Scene scene, int number, Map<String, String> row, FoundAssets assets, String name) {
        return scene.frame(number, row, assets, name);
    }

    /** Fails unless some worker may upload to OUT, if it is remote, or with {@code --shared} may write drafts there. */
    public static void requireWritable(FarmTracker tracker, Location out) throws IOException {
        tracker.farm.requireWritable(out);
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

    /**
     * Gives a builder what a job knows only once it has read its files.
     *
     * @param usualUrls how URLs are fetched, in whatever the builder was not told itself
     * @param scratch the folder for drafts, or null to put each beside its final name
     */
    public static void forJob(TrackerBuilder builder, UrlAccess usualUrls, @Nullable Location scratch) {
        builder.usualUrls = usualUrls;
        builder.scratch = scratch;
    }

    public static Rendition encoded(Rendition rendition, @Nullable Format format, EncoderSettings encoder) {
        return rendition.encoded(format, encoder);
    }
}
