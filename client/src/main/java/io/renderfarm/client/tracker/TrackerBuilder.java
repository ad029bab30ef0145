package io.renderfarm.client.tracker;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.spi.BlenderSettings;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Identity;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.client.farm.Farm;
import io.renderfarm.client.farm.FarmSettings;
import io.renderfarm.client.lifecycle.JobDescription;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link FarmTracker}. Without a registry it renders in this process, on every core. */
public final class TrackerBuilder {
    private @Nullable Address registry;
    private @Nullable Path tls;
    private boolean shared;
    private Engine engine = Engine.AUTO;
    private Duration patience = Duration.ofSeconds(10);
    private @Nullable Duration deadline;
    private boolean isolate;
    private final List<UrlAccess.Header> headers = new ArrayList<>();
    private @Nullable Integer connections;

    /** A job file's settings, which yield to those that are set here. */
    UrlAccess usualUrls = UrlAccess.DEFAULT;

    @Nullable
    Location scratch;

    /** Set if the tracker is only a part of a job. */
    @Nullable
    String job;

    @Nullable
    Duration patienceOnceStarted;

    boolean counted = true;
    private int priority;
    private String label = "";
    private boolean forgetCompleted;
    private int slots = Runtime.getRuntime().availableProcessors();
    private long memory;
    private @Nullable Path blender;
    private String blenderDevice = BlenderSettings.CPU;
    private List<Path> plugins = List.of();
    private long maxBytes = Limits.DEFAULT.bytes();
    private long maxPixels = Limits.DEFAULT.pixels();
    private int maxFrames = Limits.DEFAULT.frames();
    private long maxOutputPixels = Limits.DEFAULT.outputPixels();

    TrackerBuilder() {}

    /** Renders on the farm whose registry is at {@code HOST} or {@code HOST:PORT}. */
    public TrackerBuilder registry(String address) {
        registry = Address.parse(address, Protocol.REGISTRY_PORT);
        return this;
    }

    /** Uses the credentials that {@code renderfarm certs} put in this folder. */
    public TrackerBuilder tls(Path folder) {
        tls = folder;
        return this;
    }

    /** Whether workers read and write files by path, under the roots that they share, instead of through this client. */
    public TrackerBuilder shared(boolean shared) {
        this.shared = shared;
        return this;
    }

    /** The engine for every image; {@code AUTO} by default. */
    public TrackerBuilder engine(Engine engine) {
        this.engine = engine;
        return this;
    }

    /** How long to wait for a registry and a worker, at the start or when all are gone; 10 s by default. */
    public TrackerBuilder waitForWorkers(Duration time) {
        patience = time;
        return this;
    }

    /** How long one image may have a slot; 10 minutes by default, and for a frame of a .blend file without limit. */
    public TrackerBuilder taskDeadline(Duration time) {
        positive(time.toMillis(), "the deadline");
        deadline = time;
        return this;
    }

    /**
     * Whether every image is rendered in a child process of its worker. A picture that crashes a decoder then costs
     * only itself, where it would otherwise end the program that embeds the worker.
     */
    public TrackerBuilder isolate(boolean isolate) {
        this.isolate = isolate;
        return this;
    }

    /**
     * Adds a header to the request for each URL. It goes to that URL's own origin, and to no other that a redirect names.
     * A name such as {@code [example.com] Authorization} sends it only for the URLs of that host.
     *
     * @throws IllegalArgumentException if it is no valid header, or one that the download itself must set
     */
    public TrackerBuilder header(String name, String value) {
        headers.add(UrlAccess.Header.of(name, value));
        return this;
    }

    /** How many URLs of one host each worker downloads at once, from 1 to 256; 32 by default. */
    public TrackerBuilder connections(int connections) {
        this.connections = new UrlAccess(List.of(), connections).connections();
        return this;
    }

    private UrlAccess urls() {
        List<UrlAccess.Header> all = new ArrayList<>(usualUrls.headers());
        for (UrlAccess.Header header : headers) {
            all.removeIf(usual -> usual.label().equalsIgnoreCase(header.label()));
        }
        all.addAll(headers);
        return new UrlAccess(all, connections != null ? connections : usualUrls.connections());
    }

    /** The folder in which outputs are written before their rename. By default each is written beside its final name. */
    public TrackerBuilder scratch(Path folder) {
        scratch = folder == null ? null : new FileLocation(folder);
        return this;
    }

    /** What {@code renderfarm status} calls the job. */
    public TrackerBuilder label(String label) {
        this.label = label;
        return this;
    }

    /** On a worker that jobs share, the highest gets the next free slot, and equal ones share. 0 by default; may be negative. */
    public TrackerBuilder priority(int priority) {
        this.priority = priority;
        return this;
    }

    /** Whether a complete image is only counted from then on, so that a huge job holds none. It cannot then be removed. */
    public TrackerBuilder forgetCompleted(boolean forget) {
        forgetCompleted = forget;
        return this;
    }

    /** How many images the embedded worker renders at once. */
    public TrackerBuilder slots(int slots) {
        this.slots = (int) positive(slots, "slots");
        return this;
    }

    /** How many bytes the embedded worker's images may use together; 0, the default, for most of the machine's. */
    public TrackerBuilder memory(long bytes) {
        memory = bytes;
        return this;
    }

    /** Jars, or folders of jars, with filters for the embedded worker. */
    public TrackerBuilder plugins(List<Path> plugins) {
        this.plugins = List.copyOf(plugins);
        return this;
    }

    /** This machine's Blender, if it is not the one on the PATH. It checks .blend files, and without a registry renders them. */
    public TrackerBuilder blender(Path program) {
        blender = program;
        return this;
    }

    /** What Cycles renders on when there is no registry: CPU, which is the default, CUDA, OPTIX, HIP, ONEAPI or METAL. */
    public TrackerBuilder blenderDevice(String device) {
        blenderDevice = BlenderSettings.deviceNamed(device);
        return this;
    }

    /** The largest source file that the embedded worker takes. */
    public TrackerBuilder maxBytes(long bytes) {
        maxBytes = positive(bytes, "maxBytes");
        return this;
    }

    /** The most pixels in a source's frame that the embedded worker takes. */
    public TrackerBuilder maxPixels(long pixels) {
        maxPixels = positive(pixels, "maxPixels");
        return this;
    }

    /** The most frames of an animation that the embedded worker takes. */
    public TrackerBuilder maxFrames(int frames) {
        maxFrames = (int) positive(frames, "maxFrames");
        return this;
    }

    /** The most pixels in an output that the embedded worker makes. */
    public TrackerBuilder maxOutputPixels(long pixels) {
        maxOutputPixels = positive(pixels, "maxOutputPixels");
        return this;
    }

    private static long positive(long value, String name) {
        if (value < 1) {
            throw new IllegalArgumentException(name + " must be more than 0");
        }
        return value;
    }

    /**
     * Starts the tracker, and returns once it has a worker.
     *
     * @throws FarmUnavailableException if no registry or no worker came in time
     * @throws IOException if the credentials or a plug-in cannot be read
     */
    public FarmTracker open() throws IOException {
        Limits limits = new Limits(maxBytes, maxPixels, maxFrames, maxOutputPixels);
        WorkerSettings embedded = WorkerSettings.embedded(slots, engine, limits, memory, plugins)
                .with(new BlenderSettings(blender, blenderDevice, true, List.of()));
        boolean remote = registry != null;
        FarmSettings settings = new FarmSettings(
                job != null ? job : Identity.fresh(),
                new JobTerms(priority, counted),
                registry,
                remote && tls != null ? Tls.load(tls) : null,
                embedded,
                engine,
                remote && shared,
                patience,
                patienceOnceStarted != null ? patienceOnceStarted : patience,
                deadline,
                isolate,
                urls(),
                scratch);
        ErrorLog errors = new ErrorLog(Ticker.SYSTEM);
        ImageTable table = new ImageTable(settings.job(), engine, forgetCompleted, errors);
        TrackerWork work = new TrackerWork(table, Farm.open(settings, table, Ticker.SYSTEM), errors);
        if (registry == null || !counted || job != null) {
            return new FarmTracker(work, null);
        }
        JobDescription description = new JobDescription(settings.job(), label, Identity.client(), priority);
        return new FarmTracker(work, new ProgramJob(description, work, registry, settings.tls(), Ticker.SYSTEM));
    }
}
