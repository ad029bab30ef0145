package io.renderfarm.client.tracker;

import io.renderfarm.api.wire.Event;
import io.renderfarm.client.farm.FarmTask;
import java.time.Duration;
import java.util.List;

/** What was made of an image that is {@code COMPLETE}. */
public final class ImageResult {
    private final List<ImageOutput> outputs;
    private final List<String> notes;
    private final String worker;
    private final long sourceBytes;
    private final long nanos;

    ImageResult(Event.Completed result, List<FarmTask.Stored> outputs, String worker) {
        this.outputs = outputs.stream().map(ImageOutput::new).toList();
        this.notes = result.notes();
        this.worker = worker;
        this.sourceBytes = result.sourceBytes();
        this.nanos = result.nanos();
    }

    /** One for each rendition, in their order. */
    public List<ImageOutput> outputs() {
        return outputs;
    }

    /** What was lost on the way, such as the frames of an animation or metadata that a format cannot hold. */
    public List<String> notes() {
        return notes;
    }

    /** The name of the worker that made it. */
    public String worker() {
        return worker;
    }

    /** The size of the source's file; 0 for a scene. */
    public long sourceBytes() {
        return sourceBytes;
    }

    /** How long it had a slot. */
    public Duration time() {
        return Duration.ofNanos(nanos);
    }
}
