package io.renderfarm.client.watch.report;

import com.fasterxml.jackson.core.JsonGenerator;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.text.Units;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A job's sums, in all and by worker. Not thread-safe. */
final class Totals {
    private static final class Work {
        long complete;
        long errored;
        Duration time = Duration.ZERO;
    }

    private final Work all = new Work();
    private final Map<String, Work> workers = new TreeMap<>();
    private long skipped;
    private long aborted;
    private long sourceBytes;
    private long outputBytes;

    void completed(String worker, Duration time, long read, long written) {
        for (Work work : List.of(all, of(worker))) {
            work.complete++;
            work.time = work.time.plus(time);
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

    void skipped() {
        skipped++;
    }

    void aborted() {
        aborted++;
    }

    private Work of(String worker) {
        return workers.computeIfAbsent(worker, name -> new Work());
    }

    void writeFields(JsonGenerator json, Duration elapsed) throws IOException {
        writeFields(json, all);
        json.writeNumberField("skipped", skipped);
        json.writeNumberField("aborted", aborted);
        json.writeNumberField("sourceBytes", sourceBytes);
        json.writeNumberField("outputBytes", outputBytes);
        json.writeNumberField("seconds", Math.max(1, elapsed.toMillis()) / 1000.0);
        json.writeStringField("elapsed", Units.duration(elapsed));
        json.writeStringField(
                "timeSaved", all.time.compareTo(elapsed) > 0 ? Units.duration(all.time.minus(elapsed)) : null);
        json.writeArrayFieldStart("workers");
        for (Map.Entry<String, Work> worker : workers.entrySet()) {
            json.writeStartObject();
            json.writeStringField("name", Printable.of(worker.getKey()));
            writeFields(json, worker.getValue());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static void writeFields(JsonGenerator json, Work work) throws IOException {
        json.writeNumberField("complete", work.complete);
        json.writeNumberField("errored", work.errored);
        json.writeStringField("time", Units.duration(work.time));
    }
}
