package io.renderfarm.client.watch.report;

import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.text.Units;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job's sums, in all and by worker. Not thread-safe. */
final class Totals {
    private static final class Sums {
        long complete;
        long errored;
        Duration time = Duration.ZERO;

        Json toJson() {
            return new Json().put("complete", complete).put("errored", errored).put("time", Units.duration(time));
        }
    }

    private final Sums all = new Sums();
    private final Map<String, Sums> workers = new TreeMap<>();

    private long sourceBytes;
    private long outputBytes;

    void completed(String worker, Duration time, long read, long written) {
        for (Sums sums : List.of(all, of(worker))) {
            sums.complete++;
            sums.time = sums.time.plus(time);
        }
        sourceBytes += read;
        outputBytes += written;
    }

    void failed(@Nullable String worker) {
        all.errored++;
        if (worker != null) {
            of(worker).errored++;
        }
    }

    private Sums of(String worker) {
        return workers.computeIfAbsent(worker, name -> new Sums());
    }

    Json toJson(Tally counts, Duration elapsed) {
        Stream<Json> each = workers.entrySet().stream()
                .map(worker -> worker.getValue().toJson().put("name", Printable.of(worker.getKey())));
        return all.toJson()
                .put("skipped", counts.skipped())
                .put("aborted", counts.aborted())
                .put("sourceBytes", sourceBytes)
                .put("outputBytes", outputBytes)
                .put("seconds", Math.max(1, elapsed.toMillis()) / 1000.0)
                .put("elapsed", Units.duration(elapsed))
                .put("timeSaved", all.time.compareTo(elapsed) > 0 ? Units.duration(all.time.minus(elapsed)) : null)
                .put("workers", each);
    }
}
