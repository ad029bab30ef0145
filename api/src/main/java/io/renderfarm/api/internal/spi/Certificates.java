package io.renderfarm.api.internal.spi;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;

/** Makes the credentials that {@link io.renderfarm.api.internal.net.Tls#load} reads. */
public interface Certificates {
    /**
     * Writes a new farm's credentials, readable by their owner only.
     *
     * @throws IOException with a message for users, also if the folder already holds any
     */
    void create(Path folder, Instant validUntil) throws IOException;
}
