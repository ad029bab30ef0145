package io.renderfarm.client.cli.farm;

import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.TlsOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.local.LocalJobs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a registry in the foreground. */
@Command(
        name = "registry",
        description = {
            "Run a farm's registry, where workers and clients find each other.",
            "It listens on loopback; with --tls or --insecure, on every address."
        })
public final class RegistryCommand extends Verb {
    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port to listen on; 0 for any free one. Default: 1099.")
    private int port = Protocol.REGISTRY_PORT;

    @Option(
            names = "--history",
            paramLabel = "FILE",
            description =
                    "Where to keep the last 1,000 jobs across restarts. Default: registry-PORT.jsonl in $XDG_STATE_HOME/renderfarm or ~/.local/state/renderfarm.")
    private @Nullable Path history;

    @Mixin
    private TlsOptions credentials;

    @Mixin
    private ListenOptions listen;

    @Override
    public Integer call() {
        log.withTimestamps();
        try {
            Service registry = Services.find(Servers.class)
                    .startRegistry(listen.forRegistry(port, credentials.tls()), this::historyFile);
            return Foreground.run(registry, "registry", out());
        } catch (IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }

    private Optional<Path> historyFile(int boundPort) {
        return history != null
                ? Optional.of(history)
                : LocalJobs.stateFolders().stream()
                        .findFirst()
                        .map(folder -> folder.resolve("registry-" + boundPort + ".jsonl"));
    }
}
