package io.renderfarm.server.worker;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.blender.BlenderProcess;
import io.renderfarm.api.internal.format.Sniffer;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.WorkerStatus;
import io.renderfarm.server.imaging.RenderInput;
import io.renderfarm.server.imaging.Renderer;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.pipeline.RenderHost;
import io.renderfarm.server.imaging.pipeline.Rendered;
import io.renderfarm.server.worker.blender.BlenderHost;
import io.renderfarm.server.worker.blender.FrameFiles;
import io.renderfarm.server.worker.storage.Storage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Makes the outputs of a .blend file's frame: Blender's own files, and what recipes ask to be made of its picture. */
final class BlendFrames implements AutoCloseable {
    private static final Recipe THUMBNAIL = Recipe.of(Format.JPEG, Filter.parse("resize=384x216,fit,enlarge=no"))
            .with(EncoderOption.QUALITY, 75);

    private record Finished(String job, String source, long nanos, byte[] thumbnail) {}

    private final @Nullable BlenderHost blender;
    private final boolean embedded;
    private final Renderer renderer;
    private final Isolation isolation;
    private final Ticker ticker;
    private volatile @Nullable Finished newest;

    BlendFrames(
            WorkerSettings settings,
            boolean embedded,
            Storage storage,
            Renderer renderer,
            Isolation isolation,
            Ticker ticker) {
        this.blender = settings.blender() == null
                ? null
                : new BlenderHost(
                        settings.blender(), settings.slots(), embedded, storage, BlenderProcess.USUAL_SILENCE);
        this.embedded = embedded;
        this.renderer = renderer;
        this.isolation = isolation;
        this.ticker = ticker;
    }

    /** As {@link BlenderHost#info}; null if the worker takes no .blend files. */
    @Nullable
    BlenderInfo info() throws IOException {
        return blender == null ? null : blender.info();
    }

    Rendered render(Payload.BlendFrame frame, RunningAttempt run) throws RenderException, InterruptedException {
        if (blender == null) {
            throw new RenderException(Cause.UNSUPPORTED, "the worker was not started with --blender");
        }
        List<Recipe> recipes = run.attempt.request.recipes();
        Set<Integer> fileOutputs = recipes.stream()
                .map(Recipe::fileOutput)
                .filter(number -> number != 0)
                .collect(Collectors.toSet());
        FrameFiles files = blender.render(run.attempt.session, frame, fileOutputs, run::progress);
        run.spent(RenderHost.Stage.DECODE, run.nanos());
        Size size = Parsers.parse(ByteBuffer.wrap(files.picture()), 0)
                .header()
                .orElseThrow()
                .upright();
        run.sized(size.width(), size.height());

        List<Optional<Output>> untouched = new ArrayList<>();
        List<Recipe> others = new ArrayList<>();
        for (Recipe recipe : recipes) {
            Optional<Output> own =
                    untouched(recipe, requireNonNull(files.written().get(recipe.fileOutput())), size);
            untouched.add(own);
            if (own.isEmpty()) {
                others.add(recipe);
            }
        }
        RenderInput picture = new RenderInput.Bytes(files.picture());
        Rendered made =
                others.isEmpty() ? new Rendered(null, 0, List.of(), List.of()) : isolation.render(picture, others, run);
        Iterator<Output> next = made.outputs().iterator();
        List<Output> outputs = new ArrayList<>();
        untouched.forEach(own -> outputs.add(own.orElseGet(next::next)));
        if (!embedded) {
            keepThumbnail(picture, run);
        }
        return new Rendered(null, 0, outputs, made.notes());
    }

    /** Blender's file as it is, if the recipe asks for nothing else. */
    private static Optional<Output> untouched(Recipe recipe, byte[] file, Size size) throws RenderException {
        Format format = Sniffer.bySignature(ByteBuffer.wrap(file)).orElse(Format.OTHER);
        if (recipe.filters().isEmpty()
                && recipe.encoder().equals(EncoderSettings.DEFAULT)
                && (recipe.format() == null || recipe.format() == format)) {
            return Optional.of(Output.of(format, size.width(), size.height(), file));
        } else if (recipe.fileOutput() != 0) {
            throw new RenderException(Cause.BAD_INPUT, "the file of a File Output node cannot be converted");
        }
        return Optional.empty();
    }

    private void keepThumbnail(RenderInput picture, RunningAttempt run) throws InterruptedException {
        try {
            Output small = renderer.render(picture, List.of(THUMBNAIL), Engine.JAVA, Map.of(), run)
                    .outputs()
                    .get(0);
            newest = new Finished(
                    run.attempt.session.job, run.attempt.request.name(), ticker.nanos(), requireNonNull(small.bytes()));
        } catch (RenderException e) {
            LoggerFactory.getLogger(BlendFrames.class).debug("{} gets no thumbnail: {}", run.attempt, e.reason());
        }
    }

    WorkerStatus.@Nullable FinishedFrame newest() {
        Finished frame = newest;
        return frame == null
                ? null
                : new WorkerStatus.FinishedFrame(
                        frame.job, frame.source, (ticker.nanos() - frame.nanos) / 1_000_000, frame.thumbnail);
    }

    void startAhead() {
        if (blender != null) {
            blender.startAhead();
        }
    }

    void retireUnwanted() {
        if (blender != null) {
            blender.retireUnwanted();
        }
    }

    @Override
    public void close() {
        if (blender != null) {
            blender.close();
        }
    }
}
