package io.renderfarm.client.job.request;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.out.Asker;
import io.renderfarm.client.job.out.Existing;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.scene.SceneRequest;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.store.lookup.Stores;
import io.renderfarm.client.text.DataOptions;
import io.renderfarm.client.text.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * All that a user asked of one job. It says what to make, and nothing of who makes it or how the run is shown.
 *
 * @param arguments the files, folders, globs and URLs that were named directly
 * @param list a file or an object that lists sources; {@code -} is standard input
 * @param dataOptions how the list or the data is read
 * @param base the folder or URL that sources are named from
 * @param output null to take it from the job file
 * @param force whether to render also what is up to date
 * @param prune whether to remove the outputs that it no longer asks for
 * @param existing what becomes of other files in its outputs' way
 * @param report the page to write, empty for the usual one, or null for none
 * @param manifest the same for the manifest
 */
public record Job(
        List<String> arguments,
        @Nullable String list,
        DataOptions dataOptions,
        @Nullable Base base,
        Selection selection,
        @Nullable Path file,
        @Nullable SceneRequest scene,
        @Nullable String output,
        OutputFlags flags,
        Engine engine,
        Shard shard,
        boolean force,
        boolean prune,
        Existing existing,
        @Nullable String report,
        @Nullable String manifest) {
    public Job {
        arguments = List.copyOf(arguments);
    }

    /** What a job says apart from its sources; {@code specs} is empty with a job file or a scene. */
    public record Outline(@Nullable JobFile jobFile, OutFolder out, List<OutputSpec> specs) {}

    /** Reads the job file, and refuses flags that contradict each other. */
    public Outline outline() throws BadJobException, IOException {
        boolean hasInputs = !arguments.isEmpty() || list != null || file != null;
        if (hasInputs == (scene != null)) {
            throw new BadJobException(
                    hasInputs
                            ? "--scene takes no INPUT, --list or --job"
                            : "nothing to render; name a file, folder or URL, or use --list, --job or --scene");
        }

        if (scene != null && (selection.pages() != null || !selection.included().isEmpty())) {
            throw new BadJobException("--scene takes no --include or --pages");
        }
        if (rendersBlendFile() && (requireNonNull(scene).data() != null || report != null || manifest != null)) {
            throw new BadJobException(
                    "a .blend file takes no --data, --report or --manifest; for the last two, submit its frames");
        }
        if (file != null && (!arguments.isEmpty() || !flags.equals(OutputFlags.NONE))) {
            throw new BadJobException("with --job, the sources, sizes, filters, format and names are those in " + file
                    + "; set them there");
        }
        JobFile jobFile = file == null ? null : JobFile.read(file);
        OutFolder out = OutFolder.of(Optional.ofNullable(output)
                .or(() -> jobFile == null ? Optional.empty() : jobFile.output())
                .filter(folder -> !folder.isEmpty())
                .orElseThrow(() -> new BadJobException("name the folder for the outputs with -o OUT")));
        if (report != null && (out.isRemote() || Stores.isRemote(report))) {
            throw new BadJobException("--report links to outputs on a disk, so neither it nor OUT can be in a bucket");
        }
        if (scene != null && !scene.assemblies().isEmpty() && out.isRemote()) {
            throw new BadJobException(
                    "an animation, a PDF or a sheet is made from frames on a disk, so OUT cannot be in a bucket");
        }
        if (prune && (shard.count() > 1 || choosesFrames())) {
            throw new BadJobException("--prune needs the whole job, and " + (choosesFrames() ? "--frames" : "--shard")
                    + " gives only a part; run it once without that");
        }
        if (manifest != null && choosesFrames()) {
            throw new BadJobException("--manifest needs the whole job, and --frames gives only a part; run it without"
                    + " that, and what is up to date is skipped");
        }
        return new Outline(jobFile, out, jobFile == null && scene == null ? flags.specs() : List.of());
    }

    /** Checks all that needs neither a source nor a worker, and returns what a worker can check then. */
    public Forecheck checkWithoutSources() throws BadJobException, IOException {
        Outline outline = outline();
        return new Forecheck(
                outline.jobFile() == null ? outline.specs() : outline.jobFile().outputs());
    }

    /** The scene with its data, the job file or the list, if the job has one. Each INPUT is an asker of its own. */
    public Optional<Asker> asker(OutFolder out) {
        if (scene == null) {
            return Optional.ofNullable(file != null ? file.toString() : list)
                    .map(out::askerOf)
                    .map(this::ofSheet);
        }
        Asker drawing = out.askerOf(scene.scene().toString());
        Asker data = scene.data() == null
                ? new Asker(0, drawing.path())
                : out.askerOf(scene.data().toString());
        return Optional.of(ofSheet(new Asker(Fingerprint.of(drawing.fingerprint(), data.fingerprint()), data.path())));
    }

    /** Each sheet that is named is a job of its own, and prunes nothing of another's. */
    private Asker ofSheet(Asker workbook) {
        String sheet = dataOptions.sheet();
        return sheet == null
                ? workbook
                : new Asker(Fingerprint.of(workbook.fingerprint(), Table.key(sheet)), workbook.path());
    }

    /**
     * A fingerprint of the scene and the folder, if data rows are named by their numbers alone. Any data file then writes
     * the same names, so it replaces the one before it.
     */
    public OptionalLong series(OutFolder out) {
        String folder = Objects.toString(flags.name(), "");
        return scene == null || scene.data() == null || folder.contains("{")
                ? OptionalLong.empty()
                : OptionalLong.of(
                        Fingerprint.of(out.askerOf(scene.scene().toString()).fingerprint(), folder));
    }

    public boolean rendersBlendFile() {
        return scene != null && scene.isBlendFile();
    }

    private boolean choosesFrames() {
        return scene != null && scene.frames() != null;
    }

    /** The flag that has this run do only some sources of a larger job, as far as flags show that. A shard names them all. */
    public Optional<String> narrowedBy() {
        if (choosesFrames()) {
            return Optional.of("--frames");
        }
        return list != null && (file != null || isNamedAsFailureList())
                ? Optional.of("--list " + list)
                : Optional.empty();
    }

    /** Such a list is a retry even if someone has cut it down to its paths. */
    public boolean isNamedAsFailureList() {
        return list != null && list.matches("(?s)(.*[/\\\\])?failures(-\\d+-of-\\d+)?\\.csv");
    }

    /** What status and the report call it. */
    public String label() {
        if (scene != null) {
            return scene.isBlendFile() ? scene.scene().toString() : "scene";
        }
        if (arguments.isEmpty()) {
            return String.valueOf(list == null ? file : list.equals("-") ? "standard input" : list);
        }
        return Secrets.hide(arguments.get(0))
                + (arguments.size() > 1 ? " and " + (arguments.size() - 1) + " more" : "");
    }
}
