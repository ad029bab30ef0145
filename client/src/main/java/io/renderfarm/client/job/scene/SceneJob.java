package io.renderfarm.client.job.scene;

import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.LazyList;
import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.client.asset.FoundAssets;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.Preflight;
import io.renderfarm.client.tracker.RefusedException;
import io.renderfarm.client.tracker.Scene;
import io.renderfarm.client.tracker.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The frames of one scene, for each data row. Every {@link IOException} has a message for users. */
public final class SceneJob implements FrameJob {
    private static final int MAX_FRAMES = 5_000_000;

    private final SceneRequest request;
    private final Scene scene;
    private final FrameNames names;
    private final int[] frames;
    private final SceneAssets assets;
    private final RowFrames rowFrames = new RowFrames();
    private final List<Assembly> assemblies;
    private final List<JobSummary.Remark> remarks = new ArrayList<>();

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
                    request.frames() != null ? request.frames() : "1-" + scene.frames(), 1, scene.frames());
        } catch (IllegalArgumentException e) {
            throw new IOException("--frames: " + e.getMessage(), e);
        }
        names = new FrameNames(request.nameTemplate(), request.scene(), scene.frames(), request.data() != null);
        Assemblies files = new Assemblies(request);
        files.requireRoomFor(InternalAccess.info(scene).page());
        List<DataRow> rows = rows(files.variables());
        assets = new SceneAssets(request.scene(), InternalAccess.info(scene).assets());
        LongMap owners = new LongMap();
        for (DataRow row : rows) {
            IntFunction<String> name = names.usual(row);
            Map<Assembler.Kind, Path> targets = files.filesOfAll();
            FoundAssets found = new FoundAssets();
            String problem = row.fault();
            try {
                name = names.of(row);
                targets = files.filesOf(row);
                found = assets.of(row);
            } catch (RowException e) {
                problem = problem != null ? problem : e.getMessage();
            }
            if (problem == null) {
                claim(name, row, rows, owners);
            }
            List<RowFrame> own = framesOf(row, name, found, problem);
            files.add(targets, own);
            rowFrames.addRow(own);
        }
        assemblies = files.checked(assets.files());
        files.sharing().ifPresent(remarks::add);
    }

    private List<DataRow> rows(List<String> forAssemblies) throws IOException {
        Set<String> variables = new LinkedHashSet<>(scene.variables());
        variables.addAll(names.variables());
        variables.addAll(forAssemblies);
        List<DataRow> rows = List.of(DataRow.NONE);
        if (request.data() != null) {
            rows = DataRow.read(request.data(), request.dataOptions(), variables, remarks);
        }
        for (String name : variables) {
            if (request.data() == null && !name.equals(DataRow.NUMBER)) {
                String user = scene.variables().contains(name) ? request.scene().toString() : "--name";
                throw new IOException(user + " uses {" + name
                        + "}; give a CSV file with that column to --data, or write {{ and }} for braces");
            }
        }
        if ((long) rows.size() * frames.length > MAX_FRAMES) {
            throw new IOException("the job has " + (long) rows.size() * frames.length + " frames, and may have "
                    + MAX_FRAMES + "; split it with --frames");
        }
        return rows;
    }

    /** A row with a fault still has its frames, each with that problem, and their names if those can be made. */
    private List<RowFrame> framesOf(
            DataRow row, IntFunction<String> name, FoundAssets found, @Nullable String problem) {
        List<Path> reads = Stream.concat(Stream.of(request.scene()), found.files().values().stream())
                .toList();
        // As a filter's description, the values are quoted, so two different rows never read alike.
        String drawn = new Filter(
                        "row",
                        scene.variables().stream()
                                .map(variable -> row.values().getOrDefault(variable, ""))
                                .toList())
                .toString();
        int first = rowFrames.size();
        return new LazyList<>(frames.length, i -> {
            Source source = InternalAccess.frame(scene, frames[i], row.values(), found, name.apply(frames[i]) + ".png");
            return new RowFrame(
                    first + i,
                    source,
                    reads,
                    frames[i] + " " + drawn,
                    FrameRange.hold(frames, i),
                    row.place(),
                    problem);
        });
    }

    /** {@code owners} leads from a name's fingerprint to the number of the row that has it. */
    private void claim(IntFunction<String> names, DataRow row, List<DataRow> rows, LongMap owners) throws IOException {
        // The frames of one row differ only in their numbers, so if two names differ, all do.
        int compared = rows.size() == 1 ? Math.min(2, frames.length) : frames.length;
        for (int i = 0; i < compared; i++) {
            String name = names.apply(frames[i]);
            int other = owners.putIfAbsent(Fingerprint.of(name), row.number());
            if (other != LongMap.ABSENT) {
                throw new IOException(
                        other == row.number()
                                ? "every frame would be named " + name + "; add {frame} to --name"
                                : rows.get(other - 1).place() + " and " + row.place() + " would both be named " + name
                                        + "; add {row} or another column to --name");
            }
        }
    }

    @Override
    public RowFrames frames() {
        return rowFrames;
    }

    /** What was decided for the user. */
    public List<JobSummary.Remark> remarks() {
        return remarks;
    }

    /** The extension that the name template ends with, which chooses the format. */
    public Optional<String> extension() {
        return names.extension();
    }

    /** Decodes the pictures that every row reads as a group of their own, and waits. One that fails stops the job. */
    @Override
    public void loadAssets(FarmTracker tracker) throws IOException, InterruptedException {
        assets.load(tracker);
    }

    /** A folder that rows take files from and that shows none, as when its disk is not mounted. */
    public Optional<Path> hollowFolder() {
        return assets.foldersOfMissing().stream()
                .filter(folder -> Objects.requireNonNullElse(folder.toFile().list(), new String[0]).length == 0)
                .findFirst();
    }

    @Override
    public List<Assembly> assemblies() {
        return assemblies;
    }

    @Override
    public Assembler.Reel reel(Assembly assembly, Function<RowFrame, Path> fileOf) {

        return new Assembler.Reel(
                assembly.stills(fileOf),
                scene.fps(),
                request.columns(),
                InternalAccess.info(scene).page(),
                assembly.title(),
                request.extras());
    }
}
