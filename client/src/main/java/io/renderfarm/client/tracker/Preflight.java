package io.renderfarm.client.tracker;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.ProvedFormats;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.asset.FontFiles;
import io.renderfarm.client.blend.BlendDescription;
import io.renderfarm.client.blend.BlendProject;
import io.renderfarm.client.farm.Farm;
import io.renderfarm.client.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;

/** What the workers that are connected now can do, so that a job can be refused before it starts. */
public final class Preflight {
    private final Farm farm;
    private final Engine engine;

    Preflight(Farm farm, Engine engine) {
        this.farm = farm;
        this.engine = engine;
    }

    /**
     * Checks a rendition's filters, their arguments and files, and its format. If one of those files then changes,
     * the images that need it fail until it is checked again, so that a job never mixes two watermarks.
     *
     * @return the overlays and fonts that it reads
     * @throws FarmUnavailableException if no worker is left to ask
     */
    public List<Path> check(Rendition rendition) throws RefusedException, IOException {
        try {
            return farm.check(rendition.order());
        } catch (RenderException e) {
            throw new RefusedException(FontFiles.withAdvice(e), e);
        }
    }

    /**
     * Reads and checks a scene file.
     *
     * @throws FarmUnavailableException if no worker is left to ask
     */
    public Scene scene(Path file) throws RefusedException, IOException {
        String text;
        try {
            text = TextFile.read(file);
        } catch (IOException e) {
            throw new RefusedException(Reasons.of(e), e);
        }
        try {
            return new Scene(file, text, farm.checkScene(file.toString(), text));
        } catch (RenderException e) {
            throw new RefusedException(FontFiles.withAdvice(e), e);
        }
    }

    /**
     * Has this machine's Blender find what a .blend file needs, and checks that some worker can render it.
     *
     * @throws RefusedException if a file is missing, a simulation is not baked, the scene has no camera, or no worker has
     *     a Blender that will do
     * @throws FarmUnavailableException if no worker is left
     */
    public BlendFile blend(Path file) throws RefusedException, IOException, InterruptedException {
        BlendDescription description;
        try {
            description = farm.describe(file);
        } catch (IOException e) {
            throw new RefusedException(Reasons.of(e), e);
        }
        List<WorkerInfo> workers = farm.awaitConnected();
        try {
            return new BlendFile(new BlendProject(description, workers));
        } catch (IOException e) {
            throw new RefusedException(file + ": " + Reasons.of(e), e);
        }
    }

    /** The formats that some worker reads with the tracker's engine. */
    public Set<Format> readableFormats() {
        return copy(readable());
    }

    /** The formats that some worker writes with the tracker's engine. */
    public Set<Format> writableFormats() {
        return copy(writable());
    }

    /** For each engine that some worker lacks, a line that says how to install it. */
    public List<String> missingEngines() {
        return farm.connected().stream()
                .flatMap(worker -> worker.capabilities().missing().stream())
                .distinct()
                .toList();
    }

    Set<Format> readable() {
        return formats((worker, format) -> worker.reads(engine, format));
    }

    Set<Format> writable() {
        return formats((worker, format) -> worker.writes(engine, format));
    }

    private Set<Format> formats(BiPredicate<Capabilities, Format> able) {
        List<WorkerInfo> workers = farm.connected();
        return new ProvedFormats(
                EnumSet.allOf(Format.class),
                format -> workers.stream().anyMatch(worker -> able.test(worker.capabilities(), format)));
    }

    private static Set<Format> copy(Set<Format> formats) {
        Set<Format> copy = EnumSet.noneOf(Format.class);
        copy.addAll(formats);
        return copy;
    }
}
