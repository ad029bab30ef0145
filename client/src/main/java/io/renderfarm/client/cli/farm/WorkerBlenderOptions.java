package io.renderfarm.client.cli.farm;

import io.renderfarm.api.internal.spi.BlenderSettings;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.internal.text.Quantities;
import io.renderfarm.client.cli.common.CliException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Whether and how a worker renders .blend files. */
final class WorkerBlenderOptions {
    /** A project's textures and caches are far larger than overlays and fonts. */
    private static final long CACHE_BYTES_WITH_BLENDER = 20_000_000_000L;

    @Option(
            names = "--blender",
            paramLabel = "PATH",
            arity = "0..1",
            description =
                    "Also render .blend files, in a Blender that bubblewrap confines. Default PATH: the blender on the PATH.")
    private @Nullable String program;

    @Option(
            names = "--unconfined",
            description =
                    "Run Blender without bubblewrap. Whoever can submit a job can then run any code as this user.")
    private boolean unconfined;

    @Option(
            names = "--cache",
            paramLabel = "SIZE",
            description =
                    "How much of the temporary folder the files that clients send may take. Default: 2GiB, and with --blender 20GB.")
    private @Nullable String cache;

    /** Null without {@code --blender}. {@code credentials} is the folder with the farm's key. */
    @Nullable
    BlenderSettings settings(String device, Optional<Path> credentials) {
        if (program == null) {
            if (unconfined || !device.equals(BlenderSettings.CPU)) {
                throw CliException.usage("--unconfined and --blender-device need --blender");
            }
            return null;
        }
        List<Path> secrets = new ArrayList<>(credentials.stream().toList());
        Stream.of(System.getProperty("user.home"), System.getenv("HOME"))
                .filter(Objects::nonNull)
                .distinct()
                .forEach(home -> secrets.add(Path.of(home)));
        Path path = program.isEmpty() ? null : CliException.parse("--blender", program, Path::of);
        return new BlenderSettings(path, device, !unconfined, secrets);
    }

    long cacheBytes() {
        if (cache == null) {
            return program == null ? WorkerSettings.USUAL_CACHE_BYTES : CACHE_BYTES_WITH_BLENDER;
        }
        long bytes = CliException.parse("--cache", cache, Quantities::parseBytes);
        if (bytes < 1_000_000) {
            throw CliException.usage("--cache must be at least 1MB; write it with its unit, as in 50GB");
        }
        return bytes;
    }
}
