package io.renderfarm.client.cli;

import io.renderfarm.api.net.Tls;
import io.renderfarm.api.wire.Address;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which farm a verb talks to. Each flag has an environment variable behind it. */
final class FarmOptions {
    static final int DEFAULT_PORT = 1099;

    @Option(
            names = "--registry",
            paramLabel = "HOST[:PORT]",
            description = "The farm's registry. Default: RENDERFARM_REGISTRY.")
    private @Nullable String registry;

    @Option(
            names = "--tls",
            paramLabel = "DIR",
            description = "The credentials that 'renderfarm certs' made. Default: RENDERFARM_TLS.")
    private @Nullable Path tls;

    /** The registry, if one was named. An empty flag overrides the environment and names none. */
    Optional<Address> registry() {
        try {
            return setting(registry, "RENDERFARM_REGISTRY").map(text -> Address.parse(text, DEFAULT_PORT));
        } catch (IllegalArgumentException e) {
            throw CliException.usage((registry == null ? "RENDERFARM_REGISTRY: " : "--registry: ") + e.getMessage());
        }
    }

    /** The registry, for a verb that cannot do without one. */
    Address requireRegistry() {
        return registry()
                .orElseThrow(
                        () -> CliException.usage("name the farm with --registry HOST[:PORT] or RENDERFARM_REGISTRY"));
    }

    Optional<Path> tlsFolder() {
        return setting(tls == null ? null : tls.toString(), "RENDERFARM_TLS").map(Path::of);
    }

    /** The credentials, or null for plain connections. */
    @Nullable
    Tls tls() {
        Optional<Path> folder = tlsFolder();
        try {
            return folder.isPresent() ? Tls.load(folder.get()) : null;
        } catch (IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }

    private static Optional<String> setting(@Nullable String flag, String variable) {
        return Optional.ofNullable(flag != null ? flag : System.getenv(variable))
                .filter(text -> !text.isBlank());
    }
}
