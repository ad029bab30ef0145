package io.renderfarm.server.worker;

import io.renderfarm.api.internal.Rate;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.Event;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.WorkerStatus;
import io.renderfarm.server.imaging.pipeline.RenderHost;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A worker's counts since it started. */
final class WorkerCounts {
    private final Map<String, Long> stageNanos = new HashMap<>();
    private final Ticker ticker;
    private final Rate rate = new Rate();
    private long completed;
    private long errored;
    private long aborted;
    private long retries;
    private long bytesIn;
    private long bytesOut;

    WorkerCounts(Ticker ticker) {
        this.ticker = ticker;
    }

    synchronized void count(HeldAttempt attempt, Event outcome) {
        if (!attempt.session.terms.counted()) {
            return;
        }
        retries += attempt.request.retry() ? 1 : 0;
        if (outcome instanceof Event.Completed done) {
            completed++;
            bytesIn += done.sourceBytes();
            for (Output output : done.outputs()) {
                bytesOut += output.size();
            }
        } else if (outcome instanceof Event.Failed) {
            errored++;
        }
    }

    synchronized void aborted() {
        aborted++;
    }

    synchronized void spent(RenderHost.Stage stage, long nanos) {
        stageNanos.merge(stage.name().toLowerCase(Locale.ROOT), nanos, Long::sum);
    }

    WorkerStatus status(
            boolean draining,
            List<WorkerStatus.Running> running,
            int queued,
            @Nullable String setAside,
            WorkerStatus.@Nullable FinishedFrame newestFrame) {
        long memory = memoryBytes();
        synchronized (this) {
            double perSecond = rate.at(ticker.nanos(), completed + errored);
            return new WorkerStatus(
                    draining,
                    running,
                    queued,
                    completed,
                    errored,
                    aborted,
                    retries,
                    perSecond,
                    memory,
                    bytesIn,
                    bytesOut,
                    stageNanos,
                    setAside,
                    newestFrame);
        }
    }

    /** Resident memory counts what libvips holds, which the heap does not show. */
    private static long memoryBytes() {
        long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
        try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"))) {
            return lines.filter(line -> line.startsWith("VmRSS:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024)
                    .findFirst()
                    .orElse(heap);
        } catch (IOException | UncheckedIOException e) {
            return heap;
        }
    }
}
