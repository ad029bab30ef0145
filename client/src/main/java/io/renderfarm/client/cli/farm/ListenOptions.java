package io.renderfarm.client.cli.farm;

import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.net.Tls;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for the address on which a registry or worker listens. Each verb has its own for the port. */
final class ListenOptions {
    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description =
                    "The local address to listen on; 0.0.0.0 for all. Any but loopback needs --tls or --insecure.")
    private @Nullable String bind;

    @Option(
            names = "--advertise",
            paramLabel = "HOST[:PORT]",
            description =
                    "The address at which others reach this process, if the default is wrong, as it is behind a port mapping.")
    private @Nullable String advertise;

    @Option(
            names = "--insecure",
            description =
                    "Listen beyond loopback without TLS. Anyone who reaches the port can then use the farm and see its pictures.")
    private boolean insecure;

    /** For a registry, which listens everywhere once the user has said how that is to be protected. */
    ListenSettings forRegistry(int port, @Nullable Tls tls) {
        boolean everywhere = bind == null && (tls != null || insecure);
        return new ListenSettings(everywhere ? "0.0.0.0" : bind, port, advertise, tls, insecure);
    }

    /** For a worker, whose default follows from the route to its registry. */
    ListenSettings forWorker(int port, @Nullable Tls tls) {
        return new ListenSettings(bind, port, advertise, tls, insecure);
    }
}
