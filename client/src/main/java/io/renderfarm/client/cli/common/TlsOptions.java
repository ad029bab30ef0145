package io.renderfarm.client.cli.common;

import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.client.lifecycle.ExitCode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A farm's credentials, from a flag or the environment. */
public final class TlsOptions {
    @Option(
            names = "--tls",
            paramLabel = "DIR",
            description = "The credentials that 'renderfarm certs' made. Default: RENDERFARM_TLS.")
    private @Nullable String flag;

    /** Their folder, if one was named. An empty flag overrides the environment and names none. */
    public Optional<Path> folder() {
        return Optional.ofNullable(flag != null ? flag : System.getenv("RENDERFARM_TLS"))
                .filter(text -> !text.isBlank())
                .map(Path::of);
    }

    /** The credentials, or null for plain connections. */
    @Nullable
    public Tls tls() {
        Optional<Path> folder = folder();
        try {
            return folder.isPresent() ? Tls.load(folder.get()) : null;
        } catch (IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }
}
