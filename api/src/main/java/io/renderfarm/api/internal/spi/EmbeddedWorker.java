package io.renderfarm.api.internal.spi;

import io.renderfarm.api.wire.RemoteTracker;

/** A worker in the client's own process. It opens no port, and reads any path or URL that its client names. */
public interface EmbeddedWorker extends AutoCloseable {
    RemoteTracker tracker();

    /** Starts Blender in the background, while the client's own checks a .blend file. */
    void startBlenderAhead();

    @Override
    void close();
}
