package io.renderfarm.client.farm;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.spi.BlenderSettings;
import io.renderfarm.api.internal.spi.EmbeddedWorker;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.blend.BlendDescription;
import io.renderfarm.client.blend.BlendInspector;
import io.renderfarm.client.farm.schedule.Needs;
import io.renderfarm.client.farm.schedule.Scheduler;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.SharedFolder;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One job's use of its workers, be they one embedded worker or those of a registry. */
public final class Farm implements AutoCloseable {
    private static final Duration GRACE = Duration.ofSeconds(2);
    private static final Duration POLL = Duration.ofMillis(10);

    /** How long the registry and its workers get to answer once, however short the patience. */
    private static final Duration FIRST_ANSWER = Duration.ofSeconds(6);

    private static final int ASKING_ROUNDS = 3;
    private static final Duration LAST_DIAL = Duration.ofSeconds(3);

    /** The job as a whole, as the farm sees it. */
    public interface Job {

        /** Makes the exception for a farm with no usable worker. */
        IOException unavailable(String reason);

        /** The farm can do nothing more, and no unfinished task will be heard of again. */
        void broken();
    }

    private final FarmSettings settings;
    private final Ticker clock;
    private final CredentialWatch credentials;
    private final Job job;
    private final Dispatcher dispatcher;
    private final OutputWriter writer;
    private final AssetFiles assets = new AssetFiles();
    private final @Nullable Discovery discovery;
    private final AtomicReference<@Nullable IOException> stopCause = new AtomicReference<>();
    private @Nullable EmbeddedWorker embedded;
    private volatile boolean closed;

    private Farm(FarmSettings settings, Job job, Ticker clock) {
        this.settings = settings;
        this.clock = clock;
        credentials = new CredentialWatch(
                settings.urls(), warning -> LoggerFactory.getLogger(Farm.class).warn("{}", warning));
        this.job = job;
        dispatcher = new Dispatcher(settings, clock, () -> stop(job.unavailable(absence())));
        writer = new OutputWriter(settings, clock, this::stop);
        Address registry = settings.registry();
        discovery = registry == null ? null : new Discovery(settings, registry, this::connect);
    }

    /** Returns once a worker is connected. */
    public static Farm open(FarmSettings settings, Job job, Ticker clock) throws IOException {
        Farm farm = new Farm(settings, job, clock);
        try {
            farm.start();
            return farm;
        } catch (IOException | RuntimeException e) {
            farm.close();
            throw e;
        }
    }

    private void start() throws IOException {
        var unused = dispatcher.start().whenComplete((nothing, failure) -> {
            if (failure != null) {
                stopCause.compareAndSet(null, new IOException("the scheduler failed: " + failure, failure));
                job.broken();
            }
        });
        if (discovery == null) {
            embedded = Services.find(Servers.class).embed(settings.embedded());
            connect(new Channel(embedded.tracker(), settings.job(), settings.terms(), clock, () -> {}));
        } else {
            discovery.start();
            awaitWorkers();
        }
    }

    private void connect(Channel channel) {
        dispatcher.join(
                new Link(channel, dispatcher, new Stager(settings, channel, assets, writer, credentials), writer));
    }

    /** Waits for a worker; at the start for all that are listed, so that the job is judged by what they can do. */
    private List<Channel> awaitWorkers() throws IOException {
        for (long start = clock.nanos(); ; ) {
            start = isPaused() ? clock.nanos() : start;
            Duration waited = Duration.ofNanos(clock.nanos() - start);
            boolean tried = discovery == null || discovery.triedAll();
            List<Channel> channels = dispatcher.channels();
            if (!channels.isEmpty() && (tried || waited.compareTo(GRACE) >= 0)) {
                return channels;
            }
            Duration late = waited.minus(settings.patience());
            // A worker that came in time is not lost to the second or two that connecting takes on a busy machine.
            boolean dialling = discovery != null && discovery.dialling() && late.compareTo(LAST_DIAL) < 0;
            boolean over =
                    !isPaused() && !late.isNegative() && !dialling && (tried || waited.compareTo(FIRST_ANSWER) >= 0);
            if (channels.isEmpty() && (over || closed || discovery == null || discovery.hopeless())) {
                throw job.unavailable(absence());
            }
            if (!clock.pause(POLL)) {
                throw new InterruptedIOException("interrupted while waiting for a worker");
            }
        }
    }

    private String absence() {
        return discovery == null ? "the embedded worker has stopped" : discovery.absence();
    }

    /** Starts tasks. Once the job has been stopped or closed, they are aborted. */
    public void submit(List<? extends FarmTask> tasks) {
        if (!tasks.isEmpty()) {
            dispatcher.post(scheduler ->
                    tasks.forEach(closed || stopCause.get() != null ? scheduler::cancel : scheduler::offer));
        }
    }

    /** Aborts tasks. On return each has ended, or its results are being stored. */
    public void cancel(List<? extends FarmTask> tasks) {
        if (!tasks.isEmpty()) {
            dispatcher.apply(scheduler -> tasks.forEach(scheduler::cancel));
        }
    }

    /** Pauses or resumes the job. On return no further task is handed out, or they are again. */
    public void pause(boolean pause) {
        dispatcher.pause(pause);
    }

    public boolean isPaused() {
        return dispatcher.isPaused();
    }

    /** Whether all the tasks that are left wait for a worker that is not there. */
    public boolean waitsForWorkers() {
        return dispatcher.isStarved();
    }

    /** How many started images no worker holds yet. */
    public int queued() {
        return dispatcher.queued();
    }

    /** Stops the job, as {@code renderfarm cancel} has asked. */
    public void cancelJob() {
        stop(new IOException("job " + settings.job() + " was cancelled"));
    }

    private void stop(IOException cause) {
        stopCause.compareAndSet(null, cause);
        // Each caller posts, so that the failure that it reports next finds its task cancelled and is not an error.
        dispatcher.post(Scheduler::cancelAll);
    }

    public Optional<IOException> stopCause() {
        return Optional.ofNullable(stopCause.get());
    }

    /** The workers that are connected now. */
    public List<WorkerInfo> connected() {
        return dispatcher.channels().stream().map(channel -> channel.worker).toList();
    }

    /** The same, once there is one. */
    public List<WorkerInfo> awaitConnected() throws IOException {
        return awaitWorkers().stream().map(channel -> channel.worker).toList();
    }

    /** As {@link BlendInspector#describe}. */
    public BlendDescription describe(Path blendFile) throws IOException, InterruptedException {
        if (embedded != null) {
            embedded.startBlenderAhead();
        }
        BlenderSettings blender = settings.embedded().blender();
        return BlendInspector.describe(blendFile, blender == null ? null : blender.program());
    }

    /** Has a worker that can do an order check it, and returns the files that it reads. */
    public List<Path> check(FarmTask.Order order) throws RenderException, IOException {
        return ask(List.of(order.recipe()), channel -> {
            List<Path> files = List.copyOf(assets.files(order, channel).values());
            for (Path file : files) {
                assets.pin(file);
            }
            return files;
        });
    }

    public SceneInfo checkScene(String name, String text) throws RenderException, IOException {
        return ask(List.of(), channel -> channel.call((worker, session) -> worker.checkScene(name, text)));
    }

    /** If workers write into this folder themselves, fails unless one of them can. */
    public void requireWritable(Location out) throws IOException {
        if (out instanceof RemoteLocation remote) {
            requireUploads(remote);
        } else if (settings.shared()) {
            openToWorkers(
                    requireNonNull(settings.scratch()).file().orElseThrow(),
                    out.file().orElseThrow());
        }
    }

    private void openToWorkers(Path drafts, Path out) throws IOException {
        SharedFolder.create(drafts, out);
        try {
            ask(List.of(), channel -> {
                try {
                    channel.run(
                            (worker, session) -> worker.checkWritable(new ResultRoute.SharedDisk(drafts.toString())));
                    return true;
                } catch (RenderException e) {
                    throw e.prefixed("worker " + channel.worker.name() + " ");
                }
            });
        } catch (RenderException e) {
            throw new IOException(
                    "--shared: no worker can write in " + out + " (" + e.reason()
                            + "); give that folder a group that you and the workers' user are both in (chgrp GROUP, then"
                            + " chmod g+rwxs), or submit without --shared",
                    e);
        }
    }

    /** Fails unless some worker may upload to this folder. */
    private void requireUploads(RemoteLocation out) throws IOException {
        try {
            ResultRoute route = writer.remote.routeTo(out);
            ask(List.of(), channel -> {
                channel.run((worker, session) -> worker.checkWritable(route));
                return true;
            });
        } catch (RenderException e) {
            throw new IOException(
                    e.kind() == Cause.UNSUPPORTED
                            ? "no worker may write in " + out + "; start them with --allow-upload " + out
                                    + ", and with this client's AWS_REGION or AWS_ENDPOINT_URL"
                            : e.reason(),
                    e);
        }
    }

    private interface Question<T> {
        T put(Channel channel) throws Channel.LostException, RenderException;
    }

    /** Asks the workers that can make these recipes in turn, until one neither is lost nor lacks something. */
    private <T> T ask(List<Recipe> recipes, Question<T> question) throws RenderException, IOException {
        Needs needs = Needs.of(settings.engine(), recipes, null);
        for (int round = 0; round < ASKING_ROUNDS; round++) {
            List<Channel> channels = awaitWorkers();
            RenderException refusal = null;
            boolean lost = false;
            for (Channel channel : channels) {
                try {
                    if (needs.metBy(channel.worker.capabilities())) {
                        return question.put(channel);
                    }
                } catch (Channel.LostException e) {
                    lost = true;
                } catch (RenderException e) {
                    if (e.kind() != Cause.UNSUPPORTED) {
                        throw e;
                    }
                    refusal = e;
                }
            }
            if (!lost) {
                throw refusal != null
                        ? refusal
                        : new RenderException(
                                Cause.UNSUPPORTED,
                                needs.lack(channels.stream()
                                        .map(channel -> channel.worker.capabilities())
                                        .toList()));
            }
        }
        throw job.unavailable("each worker that was asked to check the job was lost");
    }

    @Override
    public void close() {
        closed = true;
        dispatcher.close(GRACE);
        writer.close(GRACE);
        job.broken();
        if (discovery != null) {
            discovery.close();
        }
        if (embedded != null) {
            embedded.close();
        }
    }
}
