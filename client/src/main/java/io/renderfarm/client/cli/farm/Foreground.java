package io.renderfarm.client.cli.farm;

import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.lifecycle.ExitCode;
import java.io.PrintWriter;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.LoggerFactory;

/** Keeps a registry or worker in the foreground until it stops. A first signal drains it; a second stops it at once. */
final class Foreground {
    private final Service service;
    private final AtomicInteger signals = new AtomicInteger();
    private volatile int exitCode = ExitCode.OK;

    private Foreground(Service service) {
        this.service = service;
    }

    /** Prints "{@code what} ready at ADDRESS" once that is so; the start scripts wait for that line. */
    static int run(Service service, String what, PrintWriter out) {
        Foreground foreground = new Foreground(service);
        try (service) {
            onSignal("TERM", () -> foreground.signalled(ExitCode.OK));
            onSignal("INT", () -> foreground.signalled(ExitCode.INTERRUPTED));
            CompletableFuture.anyOf(service.ready(), service.stopped()).join();
            if (!service.stopped().isDone()) {
                out.println(Printable.of(what + " ready at " + service.address()));
            }
            service.stopped().join();
            return foreground.exitCode;
        } catch (CompletionException e) {
            throw new CliException(ExitCode.NO_FARM, e.getCause() instanceof Exception cause ? cause : e);
        }
    }

    private void signalled(int code) {
        exitCode = code;
        if (signals.getAndIncrement() == 0) {
            service.drain();
        } else {
            service.close();
        }
    }

    /**
     * A shutdown hook would not do: images must go on rendering, and parts of the JDK's imaging code fail once shutdown
     * has begun. Reflection is used because javac cannot be told not to warn of {@code sun.misc.Signal}.
     */
    private static void onSignal(String name, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            var run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance(name),
                            MethodHandleProxies.asInterfaceInstance(
                                    handler, MethodHandles.dropArguments(run, 0, signal)));
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(Foreground.class)
                    .warn("this Java runtime cannot catch SIG{}, which will stop the process at once", name);
        }
    }
}
