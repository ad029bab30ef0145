package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.RenderInput;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A child JVM that renders one picture at a time. If it dies, that picture alone is to blame, and the worker lives. It
 * contains crashes and hangs; it is no security boundary.
 */
final class Sandbox {
    /** SIGHUP, SIGINT and SIGTERM reach a whole process group, and say nothing of the picture. */
    private static final Set<Integer> STOPPED_BY_USER = Set.of(129, 130, 143);

    private final Process process;
    private final SandboxMessage.Pipe pipe;
    private SandboxMessage.@Nullable Setup pendingSetup;

    /** The child failed before it was given a picture. */
    static final class NotStartedException extends Exception {
        private static final long serialVersionUID = 1;

        NotStartedException(String how) {
            super("the worker cannot start a child process" + how);
        }
    }

    Sandbox(WorkerSettings settings) throws NotStartedException {
        try {
            process = SandboxCommand.builder().start();
        } catch (IOException e) {
            throw new NotStartedException(": " + Reasons.of(e));
        }
        pipe = new SandboxMessage.Pipe(process.getInputStream(), process.getOutputStream());
        pendingSetup = new SandboxMessage.Setup(
                settings.engine(),
                settings.limits(),
                settings.plugins().stream().map(Path::toString).toList());
    }

    Rendered render(RenderInput input, List<Recipe> recipes, RunningAttempt run)
            throws RenderException, InterruptedException, NotStartedException {
        run.onStop(this::kill);
        try {
            awaitStart(run);
            Attempt request = run.attempt.request;
            pipe.send(new SandboxMessage.Render(input, recipes, request.engine(), request.variables()));
            while (true) {
                SandboxMessage message = pipe.receive();
                if (message instanceof SandboxMessage.Done done) {
                    return done.rendered();
                }
                serve(message, run);
            }
        } catch (IOException e) {
            boolean exited = process.waitFor(1, TimeUnit.SECONDS);
            kill();
            String how = exited ? " (exit status " + process.exitValue() + ")" : "";
            if (exited && STOPPED_BY_USER.contains(process.exitValue())) {
                throw new RenderException(Cause.WORKER_FAULT, "the worker's child process was stopped" + how);
            } else if (!hasStarted()) {
                throw new NotStartedException(how);
            }
            throw new RenderException(Cause.CRASH, "it crashes the process that renders it" + how);
        } finally {
            run.onStop(() -> {});
        }
    }

    private void awaitStart(RunningAttempt run) throws IOException, RenderException {
        if (pendingSetup != null) {
            pipe.send(pendingSetup);
            pipe.receive();
            pendingSetup = null;
            run.restartDeadline();
        }
    }

    private void serve(SandboxMessage message, RunningAttempt run) throws IOException, InterruptedException {
        try {
            if (message instanceof SandboxMessage.Question question) {
                pipe.send(new SandboxMessage.Answer(question.ask(run)));
            } else if (message instanceof SandboxMessage.Notice notice) {
                notice.tell(run);
            }
        } catch (RenderException e) {
            pipe.send(new SandboxMessage.Refused(e));
        }
    }

    boolean hasStarted() {
        return pendingSetup == null;
    }

    boolean alive() {
        return process.isAlive();
    }

    void kill() {
        process.destroyForcibly();
    }
}
