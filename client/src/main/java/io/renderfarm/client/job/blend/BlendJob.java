package io.renderfarm.client.job.blend;

import io.renderfarm.api.internal.LazyList;
import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.blend.BlendDescription;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.request.OutputFlags;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.scene.Assemblies;
import io.renderfarm.client.job.scene.Assembly;
import io.renderfarm.client.job.scene.FrameJob;
import io.renderfarm.client.job.scene.FrameNames;
import io.renderfarm.client.job.scene.FrameRange;
import io.renderfarm.client.job.scene.RowFrame;
import io.renderfarm.client.job.scene.RowFrames;
import io.renderfarm.client.job.scene.SceneRequest;
import io.renderfarm.client.tracker.BlendFile;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.Preflight;
import io.renderfarm.client.tracker.RefusedException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;

/** The frames of one .blend file. Every {@link IOException} has a message for users. */
public final class BlendJob implements FrameJob {
    /** Blender writes four digits, and more only when a number needs them. */
    private static final int LAST_OF_FOUR_DIGITS = 9_999;

    private final SceneRequest request;
    private final BlendFile file;
    private final BlendDescription description;
    private final FrameNames names;
    private final int[] numbers;
    private final RowFrames frames = new RowFrames();
    private final List<Assembly> assemblies;

    /** Finds every fault that shows without rendering. */
    public BlendJob(SceneRequest request, Preflight farm) throws IOException, InterruptedException {
        this.request = request;
        names = names(request);
        Assemblies joined = new Assemblies(request);
        try {
            file = farm.blend(request.scene());
        } catch (RefusedException e) {
            throw new IOException(e.getMessage(), e);
        }
        description = InternalAccess.project(file).description();
        if (description.writesVideo() && !request.assemblies().containsKey(Assembler.Kind.MP4)) {
            throw new IOException(
                    request.scene()
                            + ": its output format is a video, and a farm renders frames; add --mp4 FILE, or choose PNG or OpenEXR in Blender");
        }
        joined.requireRoomFor(page());
        numbers = numbers();
        List<RowFrame> row = row();
        frames.addRow(row);
        joined.add(joined.filesOfAll(), row);
        assemblies = joined.checked(file.files());
    }

    private static FrameNames names(SceneRequest request) throws IOException {
        String typed = Objects.toString(request.nameTemplate(), "").replace("{name}", "{scene}");
        String template = typed.isEmpty() || typed.endsWith("/") ? typed + "{scene}-{frame}" : typed;
        FrameNames names = new FrameNames(template, request.scene(), LAST_OF_FOUR_DIGITS, false);
        if (!names.variables().isEmpty()) {
            throw new IOException(
                    "--name has no {" + names.variables().get(0) + "} for a .blend file; it has {name} and {frame}");
        }
        return names;
    }

    private int[] numbers() throws IOException {
        try {
            return request.frames() == null
                    ? file.frames().stream().mapToInt(Integer::intValue).toArray()
                    : FrameRange.parse(request.frames(), 0, BlendDescription.LAST_FRAME);
        } catch (IllegalArgumentException e) {
            throw new IOException("--frames: " + e.getMessage(), e);
        }
    }

    private List<RowFrame> row() throws IOException {
        IntFunction<String> name = names.withoutData();
        if (numbers.length > 1 && name.apply(0).equals(name.apply(1))) {
            throw new IOException("every frame would be named " + name.apply(0) + "; add {frame} to --name");
        }
        return new LazyList<>(
                numbers.length,
                index -> new RowFrame(
                        index,
                        file.frame(numbers[index]).named(name.apply(numbers[index]) + "." + file.extension()),
                        file.files(),
                        numbers[index] + " Blender " + file.blenderVersion(),
                        FrameRange.hold(numbers, index),
                        null,
                        null));
    }

    /** What is made of each frame. */
    public List<OutputSpec> outputs(OutputFlags flags) throws BadJobException {
        return BlendOutputs.of(description, file.fileOutputs(), flags, names.extension());
    }

    /** What the user should know before the first frame. */
    public List<String> notices(List<WorkerInfo> workers) {
        List<String> notices = new ArrayList<>();
        BlenderInfo least = InternalAccess.project(file).blender();
        if (!least.version().equals(description.own().version())) {
            notices.add("The frames are rendered by Blender " + least.version() + "; this machine has "
                    + description.own().version() + ".");
        }
        for (WorkerInfo worker : workers) {
            BlenderInfo own = worker.capabilities().blender();
            if (own != null && !own.meets(least)) {
                notices.add("Worker " + worker.name() + " gets no frames: " + lack(own, least) + ".");
            }
        }
        int first = file.frames().get(0);
        int last = file.frames().get(file.frames().size() - 1);
        if (Arrays.stream(numbers).anyMatch(number -> number < first || number > last)) {
            notices.add("--frames goes beyond the file's own frames, which are " + first + " to " + last + ".");
        }
        if (!description.skippedScript().isEmpty()) {
            notices.add("Python in " + request.scene() + " is not run, so the frames may differ from what you see: "
                    + description.skippedScript());
        }
        return notices;
    }

    private static String lack(BlenderInfo own, BlenderInfo least) {
        if (!own.version().equals(least.version())) {
            return "it has Blender " + own.version() + ", and all frames come from " + least.version();
        }
        return own.cacheBytes() < least.cacheBytes() ? "its --cache is too small" : "its Blender has no denoiser";
    }

    @Override
    public RowFrames frames() {
        return frames;
    }

    @Override
    public List<Assembly> assemblies() {
        return assemblies;
    }

    @Override
    public Assembler.Reel reel(Assembly assembly, Function<RowFrame, Path> fileOf) {
        return new Assembler.Reel(
                assembly.stills(fileOf), file.fps(), request.columns(), page(), assembly.title(), request.extras());
    }

    private PageSize page() {
        return PageSize.of(description.width(), description.height(), PageSize.SCREEN_DPI);
    }

    @Override
    public List<Path> filesFound() {
        return file.files();
    }
}
