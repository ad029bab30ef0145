package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.RenderInput;
import io.renderfarm.server.imaging.Renderer;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.util.List;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * Renders each picture in this process or in a child. A client may demand a child. Otherwise the render starts here,
 * and starts again in a child if it reaches a native decoder that is not trusted with this process.
 */
final class Isolation {
    /**
     * Set to true, it keeps every native decoder and every plug-in jar out of this process. The launcher sets it for
     * {@code submit}, where a crash would end the job. A job on a farm outlives a worker.
     */
    private static final String ALL_NATIVE_CODE = "renderfarm.isolateNativeCode";

    /** Their decoders meet few files, and small ones are known to crash them. */
    private static final Set<Format> ALWAYS_ISOLATED = Set.of(Format.JP2, Format.PDF, Format.JXL);

    private final Renderer renderer;
    private final Sandboxes sandboxes;
    private final boolean isolatesAllDecoders = Boolean.getBoolean(ALL_NATIVE_CODE);
    private final boolean isolatesPlugins;
    private volatile boolean childrenCanStart = true;

    /** Ends a render in this process before a decoder has seen the file. */
    private static final class ChildNeededException extends RuntimeException {
        private static final long serialVersionUID = 1;

        ChildNeededException() {
            super(null, null, false, false);
        }
    }

    Isolation(Renderer renderer, Sandboxes sandboxes, WorkerSettings settings) {
        this.renderer = renderer;
        this.sandboxes = sandboxes;
        isolatesPlugins = isolatesAllDecoders && !settings.plugins().isEmpty();
    }

    Rendered render(RenderInput input, List<Recipe> recipes, RunningAttempt run)
            throws RenderException, InterruptedException {
        try {
            return run.attempt.request.isolated()
                    ? sandboxes.render(input, recipes, run)
                    : renderWhereItIsSafe(input, recipes, run);
        } catch (Sandbox.NotStartedException e) {
            if (run.attempt.request.isolated() || run.stopped() || sandboxes.anyHasStarted()) {
                throw new RenderException(Cause.WORKER_FAULT, Reasons.of(e));
            }
            doWithoutChildren(e);
            return renderHere(input, recipes, run);
        }
    }

    private Rendered renderWhereItIsSafe(RenderInput input, List<Recipe> recipes, RunningAttempt run)
            throws RenderException, InterruptedException, Sandbox.NotStartedException {
        Session session = run.attempt.session;
        if (childrenCanStart && (isolatesPlugins || session.assetsNeedChild)) {
            return sandboxes.render(input, recipes, run);
        }
        try {
            return renderHere(input, recipes, run);
        } catch (ChildNeededException e) {
            // An overlay or a scene's picture is met late in a render, so the job's other tasks do not start here.
            if (run.hasReadAnAsset()) {
                session.assetsNeedChild = true;
            }
            return sandboxes.render(input, recipes, run);
        }
    }

    private Rendered renderHere(RenderInput input, List<Recipe> recipes, RunningAttempt run)
            throws RenderException, InterruptedException {
        Attempt request = run.attempt.request;
        return renderer.render(input, recipes, request.engine(), request.variables(), run);
    }

    /** Called by a render in this process, which it ends if the format is to be decoded in a child. */
    void beforeNativeDecoder(Format format) {
        if (childrenCanStart && (isolatesAllDecoders || ALWAYS_ISOLATED.contains(format))) {
            throw new ChildNeededException();
        }
    }

    /** A program that has renderfarm's jars inside its own jar cannot start a child, but can still read every format. */
    private synchronized void doWithoutChildren(Sandbox.NotStartedException cause) {
        if (childrenCanStart) {
            childrenCanStart = false;
            LoggerFactory.getLogger(Isolation.class)
                    .warn("{}, so a picture that crashes its decoder will end this process", Reasons.of(cause));
        }
    }
}
