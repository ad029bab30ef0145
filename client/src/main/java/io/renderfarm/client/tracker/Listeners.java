package io.renderfarm.client.tracker;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.wire.Event;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each listener a queue and a thread. */
final class Listeners {
    private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);

    /** With this many calls waiting, a listener gets only the ends of images. */
    private static final int FAR_BEHIND = 10_000;

    private record Line(ImageListener listener, ThreadPoolExecutor thread) {}

    private final List<Line> lines = new CopyOnWriteArrayList<>();

    void add(ImageListener listener) {
        ThreadPoolExecutor thread = Threads.pool("listener", 1);
        thread.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        lines.add(new Line(requireNonNull(listener), thread));
    }

    void remove(ImageListener listener) {
        for (Line line : List.copyOf(lines)) {
            if (line.listener().equals(listener) && lines.remove(line)) {
                line.thread().shutdown();
            }
        }
    }

    void stage(TrackedImage image, Event stage) {
        tell(FAR_BEHIND, listener -> {
            if (stage instanceof Event.Sized sized) {
                listener.sized(image, sized.width(), sized.height());
            } else if (stage instanceof Event.Progress progress) {
                listener.progress(image, progress.fraction());
            } else if (stage instanceof Event.FrameDone frame) {
                listener.frameDone(image, frame.frame());
            }
        });
    }

    void end(Consumer<ImageListener> call) {
        tell(Integer.MAX_VALUE, call);
    }

    private void tell(int unlessBehindBy, Consumer<ImageListener> call) {
        for (Line line : lines) {
            if (line.thread().getQueue().size() < unlessBehindBy) {
                line.thread().execute(() -> {
                    try {
                        call.accept(line.listener());
                    } catch (RuntimeException e) {
                        LOG.warn("a listener threw an exception", e);
                    }
                });
            }
        }
    }

    /** Waits, for at most the given time, until listeners have heard everything. A slower one goes on by itself. */
    void close(Duration patience) {
        long end = System.nanoTime() + patience.toNanos();
        lines.forEach(line -> line.thread().shutdown());
        try {
            for (Line line : lines) {
                line.thread().awaitTermination(end - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
