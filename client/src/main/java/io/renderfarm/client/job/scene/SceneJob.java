package io.renderfarm.client.job.scene;

import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Preflight;
import io.renderfarm.client.tracker.RefusedException;
import io.renderfarm.client.tracker.Scene;
import io.renderfarm.client.tracker.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The frames of one scene, for each data row. Every {@link IOException} has a message for users. */
public final class SceneJob {
    private static final int MAX_FRAMES = 5_000_000;

    private final SceneRequest request;
    private final Scene scene;
    private final FrameNames names;
    private final int[] frames;
    private final SceneAssets assets = new SceneAssets();
    private final List<RowFrame> items = new ArrayList<>();
    private final Assemblies assemblies;

    /**
     * One frame of one row.
     *
     * @param source named by a safe relative path that no other item has
     * @param reads the scene file and this row's assets
     * @param identity all else that the picture depends on
     */
    public record RowFrame(Source source, List<Path> reads, String identity) {}

    /** Finds every fault that shows without decoding a picture. */
    public SceneJob(SceneRequest request, Preflight farm) throws IOException, InterruptedException {
        this.request = request;
        try {
            scene = farm.scene(request.scene());
        } catch (RefusedException e) {
            throw new IOException(e.getMessage(), e);
        }
        try {
            frames = FrameRange.parse(
                    request.frames() != null ? request.frames() : "1-" + scene.frames(), scene.frames());
        } catch (IllegalArgumentException e) {
            throw new IOException("--frames: " + e.getMessage(), e);
        }
        names = new FrameNames(request.nameTemplate(), request.scene(), scene.frames(), request.data() != null);
        addItems(rows());
        assets.requirePresent();
        assemblies = new Assemblies(request.assemblies(), assets.files());
    }

    private List<DataRow> rows() throws IOException {
        Set<String> variables = new LinkedHashSet<>(scene.variables());
        variables.addAll(names.variables());
        if (request.data() != null) {
            return DataRow.read(request.data(), variables);
        }
        for (String name : variables) {
            if (!name.equals(DataRow.NUMBER)) {
                String user = scene.variables().contains(name) ? request.scene().toString() : "--name";
                throw new IOException(user + " uses {" + name
                        + "}; give a CSV file with that column to --data, or write {{ and }} for braces");
            }
        }
        return List.of(DataRow.none(request.scene()));
    }

    private void addItems(List<DataRow> rows) throws IOException {
        if ((long) rows.size() * frames.length > MAX_FRAMES) {
            throw new IOException("the job has " + (long) rows.size() * frames.length + " frames, and may have "
                    + MAX_FRAMES + "; split it with --frames");
        }
        Map<String, DataRow> owners = new HashMap<>();
        for (DataRow row : rows) {
            List<Path> reads = Stream.concat(Stream.of(request.scene()), assets.add(scene, row).stream())
                    .toList();
            Map<String, String> values = Map.copyOf(row.values());
            // As a filter's description, the values are quoted, so two different rows never read alike.
            String drawn = new Filter(
                            "row",
                            scene.variables().stream()
                                    .map(name -> values.getOrDefault(name, ""))
                                    .toList())
                    .toString();
            for (int frame : frames) {
                String name = names.of(row, frame);
                DataRow other = owners.put(name, row);
                if (other != null) {
                    throw new IOException(
                            other.number() == row.number()
                                    ? "every frame would be named " + name + "; add {frame} to --name"
                                    : other.place() + " and " + row.place() + " would both be named " + name
                                            + "; add {row} to --name");
                }
                items.add(new RowFrame(scene.frame(frame, values).named(name + ".png"), reads, frame + " " + drawn));
            }
        }
    }

    public List<RowFrame> items() {
        return items;
    }

    /** The extension that the name template ends with, which chooses the format. */
    public Optional<String> extension() {
        return names.extension();
    }

    /** Decodes the pictures as a group of their own and waits. One that fails stops the job. */
    public void loadAssets(FarmTracker tracker) throws IOException, InterruptedException {
        assets.load(tracker);
    }

    /** The files that {@link #assemble} writes. */
    public List<Path> assemblies() {
        return assemblies.files();
    }

    /**
     * Makes the GIF, video and sheets that were asked for, unless a frame is missing.
     *
     * @param outputOf a source's first output, or null if it has none
     * @return the files made
     */
    public List<Path> assemble(Function<Source, @Nullable Path> outputOf) throws IOException, InterruptedException {
        if (assemblies().isEmpty()) {
            return List.of();
        }
        List<Assembler.Still> stills = new ArrayList<>();
        for (RowFrame item : items) {
            Path file = outputOf.apply(item.source());
            String name = item.source().name().replaceFirst("\\.png$", "");
            if (file == null || !Files.isRegularFile(file)) {
                throw new IOException(assemblies().get(0) + " was not made, because " + name + " is missing");
            }
            stills.add(new Assembler.Still(file, name, hold(stills.size() % frames.length)));
        }
        assemblies.write(new Assembler.Reel(stills, scene.fps(), request.columns()));
        return assemblies();
    }

    /** A frame lasts until the next that was chosen, so that every fifth frame plays at the scene's pace. */
    private int hold(int index) {
        int next = Math.min(index + 1, frames.length - 1);
        return next == 0 ? 1 : frames[next] - frames[next - 1];
    }
}
