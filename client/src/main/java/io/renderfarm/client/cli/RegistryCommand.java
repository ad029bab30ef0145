package io.renderfarm.client.cli;

import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.wire.Protocol;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs a registry in the foreground. */
@Command(
        name = "registry",
        description = {
            "Run a farm's registry, where workers and clients find each other.",
            "It listens on loopback; with --tls or --insecure, on every address."
        })
final class RegistryCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port to listen on; 0 for any free one. Default: 1099.")
    private int port = Protocol.REGISTRY_PORT;

    @Mixin
    private TlsOptions credentials;

    @Mixin
    private ListenOptions listen;

    @Mixin
    private LogOptions log;

    @Override
    public Integer call() {
        log.withTimestamps();
        Service registry;
        try {
            registry = Services.find(Servers.class).startRegistry(listen.forRegistry(port, credentials.tls()));
        } catch (IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
        return Foreground.run(registry, "registry", spec.commandLine().getOut());
    }
}
