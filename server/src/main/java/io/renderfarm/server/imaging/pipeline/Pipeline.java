package io.renderfarm.server.imaging.pipeline;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Look;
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
import io.renderfarm.server.imaging.placeholder.Placeholder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The way of one source: plan every output from the header, wait for memory, then decode, filter and encode. */
public final class Pipeline {
    /** A recipe with its filters compiled, and what they may ask for. */
    public record Order(Recipe recipe, List<Step> steps, StepContext context) {}

    /**
     * An order fitted to the source.
     *
     * @param format null if it depends on whether the result has alpha
     * @param frames how many of the source's it takes
     */
    private record Line(Order order, Chain chain, @Nullable Format format, int frames) {}

    /** The most that choosing a palette needs. */
    private static final long SHADES_BYTES = 80 << 20;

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
        List<Line> lines = new ArrayList<>();
        for (Order order : orders) {
            lines.add(plan(order, header, sourceFormat));
        }
        Scaler scaler = scaler(source, lines);
        admit(scaler, lines);
        noteLosses(header, lines);

        Output[] outputs = new Output[lines.size()];
        Map<Integer, Look> looks = new HashMap<>();
        Map<Integer, Encoding> animations = new TreeMap<>();
        int frames = lines.isEmpty() ? header.frames() : 1;
        for (Line line : lines) {
            frames = Math.max(frames, line.frames);
        }
        for (int frame = 0; frame < frames; frame++) {
            List<Bitmap> scaled = scaler.next();
            spent(RenderHost.Stage.DECODE);
            host.progress((frame + 0.5f) / frames);
            Bitmap picture = null;
            for (int i = 0; i < lines.size(); i++) {
                Line line = lines.get(i);
                if (frame >= line.frames) {
                    picture = null;
                    continue;
                }
                ColourProfile kept = keepsProfile(line) ? scaler.keptProfile() : null;
                if (picture == null || !sharesPixels(lines, scaled, i)) {
                    ColourProfile unwanted = kept == null ? scaler.keptProfile() : null;
                    picture = line.chain.apply(
                            unwanted == null
                                    ? scaled.get(i)
                                    : unwanted.converted(scaled.get(i).picture()),
                            line.order.context);
                }
                if (frame == 0 && line.order.recipe.encoder().withLook()) {
                    looks.put(i, Placeholder.of(picture, kept, header.upright()));
                }
                spent(RenderHost.Stage.FILTER);
                Decoder.checkInterrupt();
                if (line.frames == 1) {
                    outputs[i] = encoding(line, picture, header, kept).still(picture);
                } else {
                    Encoding animation =
                            frame == 0 ? encoding(line, picture, header, kept) : requireNonNull(animations.get(i));
                    animations.put(i, animation);
                    animation.add(picture.picture());
                    outputs[i] = frame == frames - 1 ? animation.finish() : outputs[i];
                }
                spent(RenderHost.Stage.ENCODE);
            }
            if (header.frames() > 1) {
                host.frameDone(frame);
            }
        }
        for (Map.Entry<Integer, Look> look : looks.entrySet()) {
            outputs[look.getKey()] = outputs[look.getKey()].with(look.getValue());
        }
        return new Rendered(sourceFormat, List.of(outputs), List.copyOf(notes));
    }

    /** Whether a line differs from the one before only in its encoding, so that the filters need not run again. */
    @SuppressWarnings("ReferenceEquality")
    private static boolean sharesPixels(List<Line> lines, List<Bitmap> scaled, int i) {
        Recipe before = lines.get(i - 1).order.recipe;
        Recipe recipe = lines.get(i).order.recipe;
        return scaled.get(i) == scaled.get(i - 1)
                && keepsProfile(lines.get(i)) == keepsProfile(lines.get(i - 1))
                && recipe.filters().equals(before.filters())
                && recipe.assets().equals(before.assets());
    }

    private static boolean keepsProfile(Line line) {
        return line.order.recipe.encoder().has(EncoderOption.KEEP_PROFILE)
                && (line.format == null || EncoderOption.KEEP_PROFILE.appliesTo(line.format));
    }

    private Line plan(Order order, Header header, @Nullable Format sourceFormat) throws RenderException {
        Format format = order.recipe.format();
        if (format != null) {
            engines.writer(engine, format);
        } else if (sourceFormat == null) {
            format = Format.PNG;
        } else if (engines.findWriter(engine, sourceFormat).isPresent()) {
            format = sourceFormat;
        }
        int frames = format != null && Encoding.animates(format) ? header.frames() : 1;
        Chain chain = Chain.of(order.steps, header.upright(), frames, guard);
        if (format != null && (chain.rest().isEmpty() || frames > 1)) {
            Encoding.checkSize(format, chain.result());
        }
        return new Line(order, chain, format, frames);
    }

    private static Scaler scaler(PictureSource source, List<Line> lines) {
        List<Scaler.Request> requests = new ArrayList<>();
        boolean keepProfile = false;
        for (Line line : lines) {
            keepProfile |= keepsProfile(line);
            boolean halfChroma =
                    line.chain.rest().isEmpty() && Encoding.halvesChroma(line.format, line.order.recipe.encoder());
            requests.add(new Scaler.Request(line.chain.head(), halfChroma));
        }
        return Scaler.of(source, requests, keepProfile);
    }

    private void admit(Scaler scaler, List<Line> lines) throws RenderException, InterruptedException {
        Footprint total = scaler.footprint();
        for (Line line : lines) {
            total = total.plus(new Footprint(line.chain.heapBytes(), 0))
                    .plus(Encoding.footprint(line.format, line.chain.result(), line.frames));
            if (line.order.recipe.encoder().has(EncoderOption.COLOURS)) {
                total = total.plus(new Footprint(
                        Math.min(SHADES_BYTES, 200 * line.chain.result().pixels()), 0));
            }
        }
        spent(RenderHost.Stage.DECODE);
        host.admit(total.heap(), total.offHeap());
        lap = System.nanoTime();
    }

    private void noteLosses(Header header, List<Line> lines) {
        if (!lines.isEmpty()) {
            notes.addAll(header.notes());
        }
        if (header.profile() != null && ColourProfile.parse(header.profile()).isEmpty()) {
            notes.add("an embedded colour profile could not be used, so the colours were taken as they are");
        }
    }

    private Encoding encoding(Line line, Bitmap picture, Header header, @Nullable ColourProfile kept)
            throws RenderException {
        if (kept == null
                && keepsProfile(line)
                && header.profile() != null
                && ColourProfile.parse(header.profile())
                        .filter(profile -> !profile.canBeKept())
                        .isPresent()) {
            notes.add("a gray, CMYK or HDR profile cannot be kept, so the output is in sRGB");
        }
        Format format = line.format != null ? line.format : picture.picture().hasAlpha() ? Format.PNG : Format.JPEG;
        return new Encoding(
                engines.writer(engine, format), format, line.order.recipe.encoder(), header, line.chain, kept, notes);
    }

    private void spent(RenderHost.Stage stage) {
        long now = System.nanoTime();
        host.spent(stage, now - lap);
        lap = now;
    }
}
