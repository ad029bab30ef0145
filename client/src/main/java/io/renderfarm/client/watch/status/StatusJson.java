package io.renderfarm.client.watch.status;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.renderfarm.api.Status;
import io.renderfarm.api.wire.JobStatus;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Objects;

/** The output of {@code status --json}. Scripts read it, so no field may go or change its meaning. */
public final class StatusJson {
    /** ASCII only, so that no character of a name reaches a terminal as a command. */
    private static final JsonFactory JSON =
            JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    private StatusJson() {}

    /** One object on one line. */
    public static String of(FarmView farm) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            json.writeArrayFieldStart("workers");
            for (WorkerView worker : farm.workers()) {
                write(json, worker);
            }
            json.writeEndArray();
            json.writeArrayFieldStart("jobs");
            for (JobView job : farm.jobs()) {
                write(json, job);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        return text.toString();
    }

    private static void write(JsonGenerator json, WorkerView worker) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", worker.name());
        json.writeStringField("state", worker.state().toString());
        json.writeNumberField("slots", worker.info().slots());
        json.writeNumberField("running", worker.running().size());
        json.writeNumberField("completed", worker.status().completed());
        json.writeNumberField("errored", worker.status().errored());
        json.writeNumberField("rate", hundredths(worker.rate()));
        json.writeStringField("engine", worker.engine());
        json.writeStringField("address", Objects.toString(worker.info().address(), ""));
        json.writeEndObject();
    }

    private static void write(JsonGenerator json, JobView job) throws IOException {
        json.writeStartObject();
        json.writeStringField("job", job.status().id());
        json.writeStringField("label", job.status().label());
        json.writeStringField("state", job.state().toString());
        writeCounts(json, job.status().all());
        json.writeNumberField("rate", hundredths(job.rate()));
        json.writeArrayFieldStart("groups");
        for (JobStatus.Group group : job.status().groups()) {
            json.writeStartObject();
            json.writeNumberField("id", group.id());
            writeCounts(json, group);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void writeCounts(JsonGenerator json, JobStatus.Group group) throws IOException {
        json.writeNumberField("status", group.status());
        json.writeStringField("statusText", Status.describe(group.status()));
        json.writeNumberField("total", group.total());
        json.writeNumberField("complete", group.complete());
        json.writeNumberField("errored", group.errored());
        json.writeNumberField("aborted", group.aborted());
    }

    private static double hundredths(double value) {
        return (double) Math.round(value * 100) / 100;
    }
}
