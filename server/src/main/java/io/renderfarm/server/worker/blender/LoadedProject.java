package io.renderfarm.server.worker.blender;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.blender.BlenderException;
import io.renderfarm.api.internal.blender.BlenderProcess;
import io.renderfarm.api.internal.blender.PackingList;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.wire.ErrorDetail;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.worker.storage.AssetCache;
import io.renderfarm.server.worker.storage.Spool;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One Blender with one .blend file open, and the two folders that it was given. */
final class LoadedProject implements AutoCloseable {
    private static final long MOST_BYTES = Integer.MAX_VALUE - 8;

    private final Path folder;
    private final Path inputs;
    private final Path working;
    private @Nullable BlenderProcess blender;

    LoadedProject(Spool spool) throws IOException {
        folder = Files.createDirectory(spool.newFile()).toRealPath();
        inputs = Files.createDirectory(folder.resolve("inputs"));
        working = Files.createDirectory(folder.resolve("working"));
    }

    BlenderLauncher.Started start(BlenderLauncher launcher) throws IOException, InterruptedException {
        BlenderLauncher.Started started = launcher.start(inputs, working);
        blender = started.process();
        return started;
    }

    /** Lays the files out as they lie on the client, so that relative paths hold, and has Blender open them. */
    void load(PackingList list, AssetCache assets) throws IOException, BlenderException, InterruptedException {
        for (Map.Entry<String, String> file : list.hashes().entrySet()) {
            Path link = inputs.resolve(file.getKey().substring(1));
            Files.createDirectories(link.getParent());
            assets.link(file.getValue(), link);
        }
        open(list.blend(), inputs.toString());
    }

    /** Has Blender open files that are on this machine. */
    void loadInPlace(PackingList list) throws BlenderException, InterruptedException {
        open(list.blend(), "");
    }

    private void open(String blend, String root) throws BlenderException, InterruptedException {
        requireNonNull(blender).ask("load", new Json().put("blend", blend).put("root", root), line -> {});
    }

    boolean isAlive() {
        return blender != null && blender.isAlive();
    }

    FrameFiles render(int frame, Set<Integer> fileOutputs, Consumer<Float> progress)
            throws IOException, BlenderException, RenderException, InterruptedException {
        BlenderProcess process = requireNonNull(blender);
        process.ask(
                "render",
                new Json().put("frame", frame),
                line -> FrameProgress.in(line).ifPresent(progress));
        byte[] whole = read("0", "the frame");
        Map<Integer, byte[]> written = new HashMap<>(Map.of(0, whole));
        for (int number : fileOutputs) {
            written.put(number, read(Integer.toString(number), "a File Output node's file"));
        }
        boolean hasPreview = Files.exists(working.resolve("preview.png"));
        FrameFiles files = new FrameFiles(written, hasPreview ? read("preview.png", "the preview") : whole);
        process.clearLog();
        return files;
    }

    /** No link is followed: code in the .blend file could point one at a file that only the worker can read. */
    private byte[] read(String name, String title) throws IOException, RenderException {
        Path file = working.resolve(name);
        if (!Files.isRegularFile(file, NOFOLLOW_LINKS) || Files.size(file) == 0) {
            throw new RenderException(
                    Cause.WORKER_FAULT,
                    "Blender did not write " + title,
                    new ErrorDetail.Log(requireNonNull(blender).log()));
        } else if (Files.size(file) > MOST_BYTES) {
            throw new RenderException(
                    Cause.TOO_LARGE, title + " is over 2 GB, which is the most that a worker can return");
        }
        try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
            return in.readAllBytes();
        }
    }

    @Override
    public void close() {
        if (blender != null) {
            blender.close();
        }
        Spool.deleteFolder(folder);
    }
}
