package io.renderfarm.server.worker.blender;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.blender.BlenderException;
import io.renderfarm.api.internal.blender.PackingList;
import io.renderfarm.api.internal.spi.BlenderSettings;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.worker.storage.AssetCache;
import io.renderfarm.server.worker.storage.Spool;
import io.renderfarm.server.worker.storage.Storage;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A worker's one Blender. It keeps a file loaded until its job ends or another job's frame comes. No two jobs share a
 * process, so code in one's file never sees another's.
 */
public final class BlenderHost implements AutoCloseable {
    /** Whom a frame is rendered for. Equal ones may share a process. */
    public interface Customer {
        boolean isClosed();
    }

    private record Loaded(Customer customer, String packingList, LoadedProject project) {}

    private final BlenderLauncher launcher;
    private final boolean embedded;
    private final Spool spool;
    private final AssetCache assets;
    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable Loaded loaded;

    /** One that has been started ahead, and has no file yet. */
    private @Nullable LoadedProject spare;

    private volatile @Nullable Thread startingSpare;

    /** It starts nothing yet. {@code silence} is how long Blender may neither print nor compute. */
    public BlenderHost(BlenderSettings settings, int slots, boolean embedded, Storage storage, Duration silence) {
        this.launcher = new BlenderLauncher(settings, slots, embedded, silence);
        this.embedded = embedded;
        this.spool = storage.spool();
        this.assets = storage.assets();
    }

    /** On a farm, starts Blender once to see that it works and what it is. The exception's message is for users. */
    public BlenderInfo info() throws IOException {
        if (embedded) {
            return BlenderInfo.THE_CLIENTS;
        }
        try (LoadedProject trial = new LoadedProject(spool)) {
            BlenderLauncher.Started started = trial.start(launcher);
            return new BlenderInfo(started.version(), started.denoises(), assets.boundBytes());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while Blender started");
        }
    }

    /** Starts Blender in the background, which takes seconds, for a frame that is likely to come. */
    public void startAhead() {
        if (startingSpare == null) {
            startingSpare = Threads.start("blender-start", this::startSpare);
        }
    }

    private void startSpare() {
        try {
            lock.lockInterruptibly();
            try {
                spare = new LoadedProject(spool);
                spare.start(launcher);
            } finally {
                lock.unlock();
            }
        } catch (IOException | InterruptedException e) {
            // The first frame starts another, and reports any failure.
        }
    }

    /** Interrupting the thread kills Blender. So does any failure, as its state is then unknown. */
    public FrameFiles render(
            Customer customer, Payload.BlendFrame frame, Set<Integer> fileOutputs, Consumer<Float> progress)
            throws RenderException, InterruptedException {
        lock.lockInterruptibly();
        boolean sound = false;
        try {
            FrameFiles files = projectOf(customer, frame.packingList()).render(frame.frame(), fileOutputs, progress);
            sound = true;
            return files;
        } catch (BlenderException e) {
            throw new RenderException(
                    e.isFatal() ? Cause.CRASH : Cause.WORKER_FAULT, Reasons.of(e), new ErrorDetail.Log(e.log()));
        } catch (IOException e) {
            throw new RenderException(Cause.WORKER_FAULT, Reasons.of(e));
        } finally {
            if (!sound) {
                unload();
            }
            lock.unlock();
        }
    }

    private LoadedProject projectOf(Customer customer, String packingList)
            throws IOException, BlenderException, RenderException, InterruptedException {
        if (loaded != null
                && loaded.customer.equals(customer)
                && loaded.packingList.equals(packingList)
                && loaded.project.isAlive()) {
            return loaded.project;
        }
        unload();
        PackingList list = PackingList.read(assets.read(packingList));
        LoadedProject project = spare != null ? spare : new LoadedProject(spool);
        spare = null;
        loaded = new Loaded(customer, packingList, project);
        if (!project.isAlive()) {
            project.start(launcher);
        }
        if (embedded) {
            project.loadInPlace(list);
        } else {
            project.load(list, assets);
        }
        return project;
    }

    private void unload() {
        if (loaded != null) {
            loaded.project.close();
            loaded = null;
        }
    }

    /** Ends a Blender whose job is over. It never waits for a frame. */
    public void retireUnwanted() {
        if (lock.tryLock()) {
            try {
                if (loaded != null && loaded.customer.isClosed()) {
                    unload();
                }
            } finally {
                lock.unlock();
            }
        }
    }

    /** Any thread that renders must have been interrupted. */
    @Override
    public void close() {
        Thread starting = startingSpare;
        if (starting != null) {
            starting.interrupt();
        }
        lock.lock();
        try {
            if (spare != null) {
                spare.close();
            }
            unload();
        } finally {
            lock.unlock();
        }
    }
}
