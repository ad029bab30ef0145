package io.renderfarm.server.worker;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.Renderer;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.pipeline.RenderHost;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The child process of a {@link Sandbox}. It renders one picture at a time until its parent goes away. */
final class SandboxMain implements RenderHost {
    private final SandboxMessage.Pipe pipe;

    private SandboxMain(SandboxMessage.Pipe pipe) {
        this.pipe = pipe;
    }

    public static void main(String[] arguments) {
        SandboxMain child = new SandboxMain(
                new SandboxMessage.Pipe(System.in, new BufferedOutputStream(new FileOutputStream(FileDescriptor.out))));
        // Whatever a plug-in prints must not land in the pipe.
        System.setOut(System.err);
        // A child stuck in a picture reads no end of input, and must not outlive a killed worker.
        long parent = Long.parseLong(arguments[0]);
        Threads.repeat("orphan-watch", Protocol.HEARTBEAT, () -> {
            if (ProcessHandle.current()
                    .parent()
                    .filter(process -> process.pid() == parent)
                    .isEmpty()) {
                Runtime.getRuntime().halt(0);
            }
        });
        try {
            child.serve();
        } catch (IOException | RenderException | UncheckedIOException e) {
            Runtime.getRuntime().halt(1);
        }
    }

    private void serve() throws IOException, RenderException {
        SandboxMessage.Setup setup = (SandboxMessage.Setup) pipe.receive();
        Catalogue filters =
                Catalogue.load(setup.plugins().stream().map(Path::of).toList());
        Renderer renderer = new Renderer(setup.engine(), setup.limits(), filters, true);
        pipe.send(new SandboxMessage.Answer(null));
        while (true) {
            pipe.send(render(renderer, (SandboxMessage.Render) pipe.receive()));
        }
    }

    private SandboxMessage render(Renderer renderer, SandboxMessage.Render order) {
        try {
            return new SandboxMessage.Done(
                    renderer.render(order.source(), order.recipes(), order.engine(), order.variables(), this));
        } catch (RenderException e) {
            return new SandboxMessage.Refused(e);
        } catch (InterruptedException | RuntimeException | Error e) {
            return new SandboxMessage.Refused(Cause.WORKER_FAULT, e.toString(), ErrorDetail.NONE);
        }
    }

    @Override
    public byte[] asset(String hash) throws RenderException {
        return requireNonNull(ask(host -> host.asset(hash)));
    }

    @Override
    public void admit(long heapBytes, long nativeBytes) throws RenderException {
        ask(host -> {
            host.admit(heapBytes, nativeBytes);
            return null;
        });
    }

    @Override
    public void sized(int width, int height) {
        tell(host -> host.sized(width, height));
    }

    @Override
    public void progress(float fraction) {
        tell(host -> host.progress(fraction));
    }

    @Override
    public void frameDone(int frame) {
        tell(host -> host.frameDone(frame));
    }

    @Override
    public void spent(Stage stage, long nanos) {
        tell(host -> host.spent(stage, nanos));
    }

    private byte @Nullable [] ask(SandboxMessage.Question question) throws RenderException {
        try {
            pipe.send(question);
            return ((SandboxMessage.Answer) pipe.receive()).bytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void tell(SandboxMessage.Notice message) {
        try {
            pipe.send(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
