package io.renderfarm.client.cli.common;

import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Protocol;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which farm a verb talks to. Each flag has an environment variable behind it. */
public final class FarmOptions {
    @Option(
            names = "--registry",
            paramLabel = "HOST[:PORT]",
            description = "The farm's registry. Default: RENDERFARM_REGISTRY.")
    private @Nullable String registry;

    @Mixin
    private TlsOptions credentials;

    /** The registry, if one was named. An empty flag overrides the environment and names none. */
    public Optional<Address> registry() {
        String origin = registry != null ? "--registry" : "RENDERFARM_REGISTRY";
        return Optional.ofNullable(registry != null ? registry : System.getenv(origin))
                .filter(text -> !text.isBlank())
                .map(text -> CliException.parse(origin, text, typed -> Address.parse(typed, Protocol.REGISTRY_PORT)));
    }

    /** The registry, for a verb that cannot do without one. */
    public Address requireRegistry() {
        return registry()
                .orElseThrow(
                        () -> CliException.usage("name the farm with --registry HOST[:PORT] or RENDERFARM_REGISTRY"));
    }

    public Optional<Path> tlsFolder() {
        return credentials.folder();
    }

    /** The credentials, or null for plain connections. */
    @Nullable
    public Tls tls() {
        return credentials.tls();
    }
}
