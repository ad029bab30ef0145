package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.PictureSource;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The way of one source: plan every output from the header, wait for memory, then decode, filter and encode. */
public final class Pipeline {
    /** A recipe with its filters compiled, and what they may ask for. */
    public record Order(Recipe recipe, List<Step> steps, StepContext context) {}

    private final Engines engines;
    private final Engine engine;
    private final Guard guard;
    private final RenderHost host;
    private final Set<String> notes = new LinkedHashSet<>();
    private long lap = System.nanoTime();

    public Pipeline(Engines engines, Engine engine, Guard guard, RenderHost host) {
        this.engines = engines;
        this.engine = engine;
        this.guard = guard;
        this.host = host;
    }

    /** Runs once. A scene has no source format. */
    public Rendered run(PictureSource source, @Nullable Format sourceFormat, List<Order> orders)
            throws RenderException, InterruptedException {
        Header header = source.header();
        guard.checkSource(header);
        host.sized(header.upright().width(), header.upright().height());
        List<OutputLine> lines = new ArrayList<>();
        List<Scaler.Request> requests = new ArrayList<>();
        boolean keepProfile = false;
        int frames = orders.isEmpty() ? header.frames() : 1;
        for (Order order : orders) {
            OutputLine line = new OutputLine(order, header, sourceFormat, engines, engine, guard);
            lines.add(line);
            requests.add(line.request());
            keepProfile |= line.keepsProfile();
            frames = Math.max(frames, line.frames);
        }
        Scaler scaler = Scaler.of(source, requests, keepProfile);
        admit(scaler, lines);
        noteLosses(header, lines);

        for (int frame = 0; frame < frames; frame++) {
            List<Bitmap> scaled = scaler.next();
            spent(RenderHost.Stage.DECODE);
            host.progress((frame + 0.5f) / frames);
            filterAndEncode(frame, lines, scaled, scaler.keptProfile());
            if (header.frames() > 1) {
                host.frameDone(frame);
            }
        }
        List<Output> outputs = new ArrayList<>();
        for (OutputLine line : lines) {
            outputs.add(line.output());
        }
        return new Rendered(sourceFormat, 0, List.copyOf(outputs), List.copyOf(notes));
    }

    private void filterAndEncode(
            int frame, List<OutputLine> lines, List<Bitmap> scaled, @Nullable ColourProfile profile)
            throws RenderException, InterruptedException {
        Bitmap filtered = null;
        for (int i = 0; i < lines.size(); i++) {
            OutputLine line = lines.get(i);
            if (frame >= line.frames) {
                filtered = null;
                continue;
            }
            if (filtered == null || !line.filtersAs(lines.get(i - 1))) {
                filtered = line.filter(scaled.get(i), profile);
            }
            spent(RenderHost.Stage.FILTER);
            Decoder.checkInterrupt();
            line.encode(frame, filtered, profile, notes);
            spent(RenderHost.Stage.ENCODE);
        }
    }

    private void admit(Scaler scaler, List<OutputLine> lines) throws RenderException, InterruptedException {
        Footprint total = scaler.footprint();
        for (OutputLine line : lines) {
            total = total.plus(line.footprint());
        }
        spent(RenderHost.Stage.DECODE);
        host.admit(total.heap(), total.offHeap());
        lap = System.nanoTime();
    }

    private void noteLosses(Header header, List<OutputLine> lines) {
        if (!lines.isEmpty()) {
            notes.addAll(header.notes());
        }
        if (header.profile() != null && ColourProfile.parse(header.profile()).isEmpty()) {
            notes.add("an embedded colour profile could not be used, so the colours were taken as they are");
        }
    }

    private void spent(RenderHost.Stage stage) {
        long now = System.nanoTime();
        host.spent(stage, now - lap);
        lap = now;
    }
}
