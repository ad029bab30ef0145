package io.renderfarm.api.wire;

import java.time.Duration;
import java.util.Objects;

/** The numbers and names that both ends of a connection agree on. */
public final class Protocol {
    /** Raised whenever a remote method or a wire record changes. */
    public static final int VERSION = 7;

    public static final int REGISTRY_PORT = 1099;

    /** The largest piece of a file in one call. */
    public static final int CHUNK_BYTES = 1 << 20;

    /** How often workers and clients show that they are alive. */
    public static final Duration HEARTBEAT = Duration.ofSeconds(1);

    /** How long a worker may be silent before it counts as lost. */
    public static final Duration WORKER_LEASE = Duration.ofSeconds(7);

    /** How long a client may be silent before its work is dropped. */
    public static final Duration CLIENT_LEASE = Duration.ofSeconds(15);

    private Protocol() {}

    /** This build's release number; "dev" outside a jar. */
    public static String release() {
        return Objects.requireNonNullElse(Protocol.class.getPackage().getImplementationVersion(), "dev");
    }
}
