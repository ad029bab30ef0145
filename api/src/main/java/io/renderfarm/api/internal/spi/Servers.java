package io.renderfarm.api.internal.spi;

import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.wire.Address;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.IntFunction;

/** Starts registries and workers in this process. Every exception's message is written for users. */
public interface Servers {
    /** Loads libvips now, which an embedded worker otherwise may leave until a picture needs it. It logs nothing. */
    void loadLibvips();

    /** Loads the classes that a photo needs. It logs nothing either, so both may run before logging is set up. */
    void preload();

    EmbeddedWorker embed(WorkerSettings settings) throws IOException;

    /** Starts a registry. {@code history} gives, for the port that it got, the file that keeps its jobs, if any does. */
    Service startRegistry(ListenSettings listen, IntFunction<Optional<Path>> history) throws IOException;

    /** Starts a worker, which keeps trying the registry until it is there. */
    Service startWorker(WorkerSettings settings, ListenSettings listen, Address registry) throws IOException;
}
