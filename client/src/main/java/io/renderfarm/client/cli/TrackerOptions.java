package io.renderfarm.client.cli;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.Address;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.cli.common.RenderOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.TrackerBuilder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where and how {@code submit} has its images rendered. */
final class TrackerOptions {
    @Option(
            names = "--engine",
            paramLabel = "auto|vips|java",
            description =
                    "The codecs for what renderfarm does not read or write itself. Default: auto, which prefers libvips.")
    private Engine engine = Engine.AUTO;

    @Mixin
    private FarmOptions farm;

    @Option(
            names = "--shared",
            description = "Let workers read and write by path, in the folders that their --share names.")
    private boolean shared;

    @Option(
            names = "--priority",
            paramLabel = "N",
            description =
                    "On a farm, a free slot goes to the job with the highest priority; jobs of equal priority share slots. May be negative. Default: 0.")
    private int priority;

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            description =
                    "How long to wait for a registry or a worker, at the start or after all workers are lost, or for a bucket's server that goes down, such as 2h. Default: 10s at the start, and 1h once the job is under way.")
    private @Nullable Duration patience;

    @Option(
            names = "--deadline",
            paramLabel = "TIME",
            description =
                    "Give up on an image that takes longer than this. Default: 10m, and none for a frame of a .blend file.")
    private @Nullable Duration deadline;

    @Option(
            names = "--isolate",
            description =
                    "Render in child processes, so that a picture that crashes a decoder only fails. Automatic after a crash.")
    private boolean isolate;

    @Option(
            names = "--blender",
            paramLabel = "PATH",
            description = "This machine's Blender, which checks a .blend file. Default: the one on the PATH.")
    private @Nullable Path blender;

    @Mixin
    private UrlOptions urls;

    @Mixin
    private RenderOptions render;

    Engine engine() {
        return engine;
    }

    int priority() {
        return priority;
    }

    FarmOptions farm() {
        return farm;
    }

    /** Whether {@code --wait} was left out. */
    boolean waitsByDefault() {
        return patience == null;
    }

    /** Whether the job may wait for its first worker for longer than anybody would at a terminal. */
    boolean waitsLong() {
        return patience != null && patience.compareTo(Verb.TIMEOUT) > 0 && !isEmbedded();
    }

    boolean isEmbedded() {
        return farm.registry().isEmpty();
    }

    TrackerBuilder builder() {
        TrackerBuilder builder = FarmTracker.builder()
                .engine(engine)
                .isolate(isolate)
                .priority(priority)
                .forgetCompleted(true);
        urls.applyTo(builder);
        if (blender != null) {
            builder.blender(blender);
        }
        if (patience != null) {
            builder.waitForWorkers(patience);
        }
        if (deadline != null) {
            if (deadline.isZero()) {
                throw CliException.usage("--deadline must be longer than 0");
            }
            builder.taskDeadline(deadline);
        }
        Optional<Address> registry = farm.registry();
        if (registry.isPresent()) {
            if (render.anyGiven()) {
                throw CliException.usage(
                        "--slots, --memory, --plugins, --blender-device and the --max limits belong to workers; on a farm, give them to 'renderfarm worker'");
            }
            farm.tlsFolder().ifPresent(builder::tls);
            return builder.registry(registry.get().toString()).shared(shared);
        }
        Limits limits = render.limits();
        if (render.memoryBytes() > 0) {
            builder.memory(render.memoryBytes());
        }
        return builder.slots(render.slots())
                .plugins(render.plugins())
                .blenderDevice(render.blenderDevice())
                .maxBytes(limits.bytes())
                .maxPixels(limits.pixels())
                .maxFrames(limits.frames())
                .maxOutputPixels(limits.outputPixels());
    }
}
