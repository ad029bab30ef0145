package io.renderfarm.client.watch.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.renderfarm.api.Status;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.watch.status.FarmView;
import io.renderfarm.client.watch.status.JobView;
import io.renderfarm.client.watch.status.WorkerView;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The JSON that the page polls. Only that page reads it, so it changes freely. */
final class PageData {
    private static final JsonFactory JSON = new JsonFactory();

    private final JsonGenerator json;

    private PageData(JsonGenerator json) {
        this.json = json;
    }

    static byte[] of(Observation seen, Address registry) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            new PageData(json).write(seen, registry);
        }
        return text.toString().getBytes(UTF_8);
    }

    private void write(Observation seen, Address registry) throws IOException {
        FarmView farm = seen.farm();
        json.writeStartObject();
        text("registry", registry.toString());
        text("problem", seen.problem());
        json.writeNumberField("rate", farm.rate());
        json.writeNumberField("slots", farm.slots());
        json.writeNumberField("busySlots", farm.busySlots());
        json.writeNumberField("queued", farm.queued());
        objects("workers", farm.workers(), this::write);
        objects("jobs", farm.jobs(), this::write);
        objects("errors", seen.errors(), this::write);
        json.writeArrayFieldStart("samples");
        for (Observation.Sample sample : seen.samples()) {
            json.writeStartArray();
            json.writeNumber(Units.tenths((seen.epochMillis() - sample.epochMillis()) / 1000.0));
            json.writeNumber(Units.tenths(sample.rate()));
            json.writeEndArray();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void write(WorkerView worker) throws IOException {
        text("name", worker.name());
        text("state", worker.state().toString());
        text("address", Objects.toString(worker.info().address(), ""));
        text("release", worker.info().release());
        text("engine", worker.engine());
        text("memory", Units.bytes(worker.status().memoryBytes()));
        text("heard", worker.heard());
        json.writeBooleanField("answers", worker.state().answers());
        json.writeBooleanField("healthy", worker.state().healthy());
        json.writeNumberField("slots", worker.info().slots());
        json.writeNumberField("completed", worker.status().completed());
        json.writeNumberField("errored", worker.status().errored());
        json.writeNumberField("rate", worker.rate());
        json.writeArrayFieldStart("running");
        for (String source : worker.running()) {
            json.writeString(Printable.of(source));
        }
        json.writeEndArray();
    }

    private void write(JobView job) throws IOException {
        text("job", job.status().id());
        text("label", job.status().label());
        text("client", job.status().client());
        text("state", job.state().toString());
        text("pace", job.pace());
        text("left", job.left().map(Units::duration).orElse(null));
        json.writeNumberField("secondsLeft", job.left().orElse(Duration.ZERO).toSeconds());
        write(job.status().all());
        objects("groups", job.status().groups(), this::write);
    }

    private void write(JobStatus.Group group) throws IOException {
        json.writeNumberField("id", group.id());
        text("status", Status.describe(group.status()));
        json.writeNumberField("percent", JobView.percent(group));
        json.writeNumberField("total", group.total());
        json.writeNumberField("complete", group.complete());
        json.writeNumberField("errored", group.errored());
        json.writeNumberField("aborted", group.aborted());
    }

    private void write(Observation.JobError error) throws IOException {
        text("job", error.job());
        json.writeNumberField("at", error.failure().epochMillis());
        text("source", error.failure().source());
        text("reason", error.failure().reason());
        text("worker", error.failure().worker());
    }

    private void text(String name, @Nullable String value) throws IOException {
        json.writeStringField(name, value == null ? null : Printable.of(value));
    }

    private interface Fields<T> {
        void write(T item) throws IOException;
    }

    private <T> void objects(String name, List<T> items, Fields<T> fields) throws IOException {
        json.writeArrayFieldStart(name);
        for (T item : items) {
            json.writeStartObject();
            fields.write(item);
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
