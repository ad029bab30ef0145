package io.renderfarm.api.internal.spi;

import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.wire.Address;
import java.io.IOException;

/** Starts registries and workers in this process. Every exception's message is written for users. */
public interface Servers {
    /** Loads the native libraries that a worker will want. It logs nothing, so it may run before logging is set up. */
    void preload();

    EmbeddedWorker embed(WorkerSettings settings) throws IOException;

    Service startRegistry(ListenSettings listen) throws IOException;

    /** Starts a worker, which keeps trying the registry until it is there. */
    Service startWorker(WorkerSettings settings, ListenSettings listen, Address registry) throws IOException;
}
