package io.renderfarm.api.internal.spi;

import io.renderfarm.api.wire.Address;
import java.util.concurrent.CompletableFuture;

/** A registry or a worker that runs in this process. */
public interface Service extends AutoCloseable {
    /** The address that peers dial. */
    Address address();

    /** Completes once it serves: for a worker, once a registry has accepted it. */
    CompletableFuture<Void> ready();

    /** Completes once it has stopped; exceptionally, with a message for users, if it gave up by itself. */
    CompletableFuture<Void> stopped();

    /** Begins an orderly stop: a worker finishes what it is running and hands back the rest. */
    void drain();

    /** Stops at once. */
    @Override
    void close();
}
