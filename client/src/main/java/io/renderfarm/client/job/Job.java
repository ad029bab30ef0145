package io.renderfarm.client.job;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.scene.SceneRequest;
import io.renderfarm.client.store.bucket.BucketKey;
import java.io.IOException;
import java.nio.charset.Charset;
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
 * @param encoding of the list, or null to go by the file
 * @param base the folder or URL that sources are named from
 * @param output null to take it from the job file
 * @param force whether to render also what is up to date
 * @param prune whether to remove the outputs that it no longer asks for
 * @param report the page to write, empty for the usual one, or null for none
 * @param manifest the same for the manifest
 */
public record Job(
        List<String> arguments,
        @Nullable String list,
        @Nullable Charset encoding,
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
        @Nullable String report,
        @Nullable String manifest) {
    public Job {
        arguments = List.copyOf(arguments);
    }

    /** What a job says apart from its sources; {@code specs} is empty with a job file or a scene. */
    private record Outline(@Nullable JobFile jobFile, OutFolder out, List<OutputSpec> specs) {}

    private Outline outline() throws BadJobException, IOException {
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
        if (file != null && (!arguments.isEmpty() || !flags.equals(OutputFlags.NONE))) {
            throw new BadJobException("with --job, the sources, sizes, filters, format and names are those in " + file
                    + "; set them there");
        }
        JobFile jobFile = file == null ? null : JobFile.read(file);
        OutFolder out = OutFolder.of(Optional.ofNullable(output)
                .or(() -> jobFile == null ? Optional.empty() : jobFile.output())
                .filter(folder -> !folder.isEmpty())
                .orElseThrow(() -> new BadJobException("name the folder for the outputs with -o OUT")));
        if (report != null && (out.key().isPresent() || BucketKey.isOne(report))) {
            throw new BadJobException("--report links to outputs on a disk, so neither it nor OUT can be in a bucket");
        }
        if (scene != null && !scene.assemblies().isEmpty() && out.key().isPresent()) {
            throw new BadJobException(
                    "an animation, a PDF or a sheet is made from frames on a disk, so OUT cannot be in a bucket");
        }
        if (prune && partial().isPresent()) {
            throw new BadJobException("--prune needs the whole job, and "
                    + partial().get() + " gives only a part; run it once without that");
        }
        Optional<String> part = manifest == null ? Optional.empty() : narrowedBy();
        if (part.isPresent()) {
            throw new BadJobException("--manifest needs the whole job, and " + part.get()
                    + " gives only a part; run it without that, and what is up to date is skipped");
        }
        return new Outline(jobFile, out, jobFile == null && scene == null ? flags.specs() : List.of());
    }

    /** Checks all that needs neither a source nor a worker, and returns what a worker can check then. */
    public Forecheck checkWithoutSources() throws BadJobException, IOException {
        Outline outline = outline();
        return new Forecheck(
                outline.jobFile() == null ? outline.specs() : outline.jobFile().outputs());
    }

    /** Reads the job's files and searches its folders, none of which needs a farm. A scene's frames are still to be added. */
    public Sources findSources(Preparation progress) throws BadJobException, IOException {
        Outline outline = outline();
        JobFile jobFile = outline.jobFile();
        OutFolder out = outline.out();
        List<OutputSpec> specs = outline.specs();
        Sources sources = new Sources(out, base, selection, progress);
        if (jobFile != null) {
            sources.urls = jobFile.urls();
        }
        for (String argument : arguments) {
            sources.askedBy(out.fingerprintOf(argument));
            sources.add(Input.argument(argument), specs);
        }
        long whole = asker(out);
        SourceList.Taker taker = row -> {
            sources.askedBy(whole);
            sources.add(row, jobFile == null ? specs : jobFile.outputsOf(row));
        };
        if (list != null) {
            SourceList.read(out.locate(list), encoding, taker);
        } else if (jobFile != null) {
            for (Input input : jobFile.inputs()) {
                taker.take(input);
            }
        }
        if (sources.isEmpty() && scene == null) {
            throw new BadJobException("no pictures in " + label()
                    + (sources.passedOver().total() > 0
                            ? ", only " + String.join("; ", sources.passedOver().phrases())
                            : ""));
        }
        return sources;
    }

    /** A fingerprint of the job file, list or scene, which tells its outputs from those of other jobs in the same OUT. */
    public long asker(OutFolder out) {
        if (scene != null) {
            return Fingerprint.of(
                    out.fingerprintOf(scene.scene().toString()),
                    scene.data() == null ? 0 : out.fingerprintOf(scene.data().toString()));
        }
        String named = file != null ? file.toString() : list;
        // A retry is a part of the job that failed, which claims its outputs when it next runs.
        return named == null || (file == null && narrowedBy().isPresent()) ? 0 : out.fingerprintOf(named);
    }

    /**
     * A fingerprint of the scene and the folder, if data rows are named by their numbers alone. Any data file then writes
     * the same names, so it replaces the one before it.
     */
    public OptionalLong series(OutFolder out) {
        String folder = Objects.toString(flags.name(), "");
        return scene == null || scene.data() == null || folder.contains("{")
                ? OptionalLong.empty()
                : OptionalLong.of(Fingerprint.of(out.fingerprintOf(scene.scene().toString()), folder));
    }

    /** What makes this run a part of a larger job, if anything does. Outputs that it does not ask for are then not stale. */
    public Optional<String> partial() {
        return shard.count() > 1 ? Optional.of("--shard") : narrowedBy();
    }

    private Optional<String> narrowedBy() {
        if (scene != null && scene.frames() != null) {
            return Optional.of("--frames");
        }
        boolean retry =
                list != null && (file != null || list.matches("(?s)(.*[/\\\\])?failures(-\\d+-of-\\d+)?\\.csv"));
        return retry ? Optional.of("--list " + list) : Optional.empty();
    }

    /** What status and the report call it. */
    public String label() {
        if (scene != null) {
            return "scene";
        }
        if (arguments.isEmpty()) {
            return String.valueOf(list == null ? file : list.equals("-") ? "standard input" : list);
        }
        return Secrets.hide(arguments.get(0))
                + (arguments.size() > 1 ? " and " + (arguments.size() - 1) + " more" : "");
    }
}
