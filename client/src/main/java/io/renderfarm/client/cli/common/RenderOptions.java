package io.renderfarm.client.cli.common;

import io.renderfarm.api.internal.spi.BlenderSettings;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.internal.text.Quantities;
import io.renderfarm.client.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How this process renders: the options of {@code worker}, and of {@code submit} without a registry. */
public final class RenderOptions {
    @Option(names = "--slots", paramLabel = "N", description = "Images to render at once. Default: one for each core.")
    private @Nullable Integer slots;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            description =
                    "What running images may use together, such as 4GB. Default: a share of the machine's memory.")
    private @Nullable String memory;

    @Option(
            names = "--plugins",
            paramLabel = "PATH",
            description = "A jar with filters, or a folder of such jars. May be repeated.")
    private List<Path> plugins = new ArrayList<>();

    @Option(
            names = "--blender-device",
            paramLabel = "DEVICE",
            description = "What Blender's Cycles renders on: CPU, CUDA, OPTIX, HIP, ONEAPI or METAL. Default: CPU.")
    private @Nullable String blenderDevice;

    @Option(names = "--max-bytes", paramLabel = "SIZE", description = "Refuse a larger source file. Default: 2GB.")
    private @Nullable String maxBytes;

    @Option(
            names = "--max-pixels",
            paramLabel = "N",
            description = "Refuse a source with more pixels in a frame. Default: 500MP.")
    private @Nullable String maxPixels;

    @Option(
            names = "--max-frames",
            paramLabel = "N",
            description = "Refuse an animation with more frames. Default: 10000.")
    private @Nullable Integer maxFrames;

    @Option(
            names = "--max-output-pixels",
            paramLabel = "N",
            description = "Refuse to make a picture with more pixels, in all its frames. Default: 500MP.")
    private @Nullable String maxOutputPixels;

    public int slots() {
        return slots == null ? Runtime.getRuntime().availableProcessors() : (int) positive("--slots", slots);
    }

    /** In bytes; 0 leaves it to the worker. */
    public long memoryBytes() {
        return memory == null ? 0 : positive("--memory", memory, Quantities::parseBytes);
    }

    public List<Path> plugins() {
        return List.copyOf(plugins);
    }

    public String blenderDevice() {
        return blenderDevice == null
                ? BlenderSettings.CPU
                : CliException.parse("--blender-device", blenderDevice, BlenderSettings::deviceNamed);
    }

    public Limits limits() {
        Limits usual = Limits.DEFAULT;
        return new Limits(
                maxBytes == null ? usual.bytes() : positive("--max-bytes", maxBytes, Quantities::parseBytes),
                maxPixels == null ? usual.pixels() : positive("--max-pixels", maxPixels, Units::parsePixels),
                maxFrames == null ? usual.frames() : (int) positive("--max-frames", maxFrames),
                maxOutputPixels == null
                        ? usual.outputPixels()
                        : positive("--max-output-pixels", maxOutputPixels, Units::parsePixels));
    }

    /** Whether the user gave any of these options. */
    public boolean anyGiven() {
        return !plugins.isEmpty()
                || Stream.of(slots, memory, blenderDevice, maxBytes, maxPixels, maxFrames, maxOutputPixels)
                        .anyMatch(Objects::nonNull);
    }

    private static long positive(String flag, String text, Function<String, Long> parser) {
        return positive(flag, CliException.parse(flag, text, parser));
    }

    private static long positive(String flag, long value) {
        if (value < 1) {
            throw CliException.usage(flag + " must be at least 1");
        }
        return value;
    }
}
