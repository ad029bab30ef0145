package io.renderfarm.client.job.source;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.Preparation;
import io.renderfarm.client.job.out.Asker;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.request.Base;
import io.renderfarm.client.job.request.Input;
import io.renderfarm.client.job.request.Job;
import io.renderfarm.client.job.request.JobFile;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.request.Selection;
import io.renderfarm.client.job.scene.RowFrames;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.store.lookup.Stores;
import io.renderfarm.client.text.Urls;
import io.renderfarm.client.tracker.Source;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers a job's sources from the files, folders, globs and URLs that it names. */
public final class Sources {
    private final OutFolder out;
    private final Base base;
    private final Selection selection;
    private final Preparation progress;
    private final DiskSearch onDisk;
    private final Map<Long, Asker> askers = new HashMap<>();
    private final SourceDoubts doubts = new SourceDoubts();
    private final PassedOver passedOver = new PassedOver();
    private final List<JobSummary.Remark> remarks = new ArrayList<>();
    private @Nullable RemoteSearch inRemoteStores;
    private FoundSources found = new PackedSources();
    private long asker = Asker.UNKNOWN;
    private @Nullable FoundSource lastPaged;
    private Optional<String> narrowedBy = Optional.empty();
    private UrlAccess urls = UrlAccess.DEFAULT;

    /** How many files the folders have shown, which runs ahead of the sources. */
    private int seen;

    public Sources(OutFolder out, @Nullable Base base, Selection selection, Preparation progress) {
        this.progress = progress;
        this.selection = selection;
        this.out = out;
        this.base = base == null ? Base.NONE : base;
        this.onDisk = new DiskSearch(this, out, this.base, selection);
    }

    /** Reads a job's files and searches its folders, none of which needs a farm. A scene's frames are still to be added. */
    public static Sources of(Job job, Preparation progress) throws BadJobException, IOException {
        Job.Outline outline = job.outline();
        Sources sources = new Sources(outline.out(), job.base(), job.selection(), progress);
        sources.narrowedBy = job.narrowedBy();
        for (String argument : job.arguments()) {
            sources.askedBy(outline.out().askerOf(argument));
            sources.add(Input.argument(argument), outline.specs());
        }
        sources.addListed(job, outline);
        if (sources.found.isEmpty() && job.scene() == null) {
            throw new BadJobException("no pictures in " + job.label()
                    + (sources.passedOver.total() > 0
                            ? ", only " + String.join("; ", sources.passedOver.phrases())
                            : ""));
        }
        return sources;
    }

    private void addListed(Job job, Job.Outline outline) throws BadJobException, IOException {
        JobFile jobFile = outline.jobFile();
        Asker whole = jobFile == null && job.isNamedAsFailureList()
                ? new Asker(Asker.UNKNOWN, "")
                : job.asker(out).orElseGet(() -> new Asker(Asker.UNKNOWN, ""));
        SourceList.Taker taker = row -> {
            boolean retry = row.retryOf().isPresent() && jobFile == null;
            if (retry) {
                narrowedBy = Optional.of("--list " + job.list());
            }
            askedBy(retry ? new Asker(row.retryOf().getAsLong(), "") : whole);
            add(row, jobFile == null ? outline.specs() : jobFile.outputsOf(row));
        };
        if (jobFile != null) {
            urls = jobFile.urls();
        }
        if (job.list() != null) {
            remarks.addAll(SourceList.read(out.locate(job.list()), job.dataOptions(), taker));
        } else if (jobFile != null) {
            for (Input input : jobFile.inputs()) {
                taker.take(input);
            }
        }
    }

    /** Makes a scene's frames the sources of a job that has no others. */
    public void addFrames(RowFrames frames, List<OutputSpec> outputs, Asker scene) throws IOException {
        askedBy(scene);
        found = new SceneFrames(frames, outputs, asker, out);
    }

    public OutFolder out() {
        return out;
    }

    /** How the job file wants URLs fetched. */
    public UrlAccess urls() {
        return urls;
    }

    public FoundSources found() {
        return found;
    }

    public Preparation progress() {
        return progress;
    }

    /** What was decided for the user in reading the job's data. It may be added to. */
    public List<JobSummary.Remark> remarks() {
        return remarks;
    }

    public PassedOver passedOver() {
        return passedOver;
    }

    public SourceDoubts doubts() {
        return doubts;
    }

    /** The flag that makes these only some of the sources of a larger job, as a retry's are. */
    public Optional<String> narrowedBy() {
        return narrowedBy;
    }

    /** The job's INPUTs, list, job file or scene, by their fingerprints. */
    public Map<Long, Asker> askers() {
        return askers;
    }

    /** Says what asks for the sources that are added from now on. */
    private void askedBy(Asker next) {
        asker = next.fingerprint();
        askers.putIfAbsent(asker, next);
    }

    public void add(Input input, List<OutputSpec> outputs) throws BadJobException {
        try {
            if (input.fault() != null) {
                addFaultyRow(input, outputs);
                return;
            } else if (input.text().isEmpty()) {
                throw new IllegalArgumentException("a source's path is empty");
            } else if (Stores.isRemote(input.text())) {
                inRemoteStores = inRemoteStores != null ? inRemoteStores : new RemoteSearch(this, base, selection);
                inRemoteStores.add(input, outputs);
                return;
            }
            URI url = Urls.isUrl(input.text()) ? Urls.parse(input.text()) : null;
            if (url == null || url.getScheme().equals("file")) {
                onDisk.add(url == null ? DiskSearch.pathOf(input) : Path.of(url), input, outputs);
            } else {
                String name = input.name() != null ? input.name() : base.nameOf(url);
                long location = Fingerprint.of(url.toString());
                SourceState state = SourceState.unseen(Fingerprint.of(location, name));
                take(input, Source.of(url).named(name), location, state, outputs, null);
            }
        } catch (IllegalArgumentException e) {
            throw BadJobException.at(input.place(), Reasons.of(e));
        }
    }

    /** Nobody knows which source the row would name, so its earlier outputs must not be pruned. */
    private void addFaultyRow(Input row, List<OutputSpec> outputs) {
        doubts.add(row.place(), "the row has a faulty cell");
        long location = Fingerprint.of(row.place());
        Path standIn = Path.of(row.place());
        take(
                row,
                Source.of(standIn).named(String.valueOf(standIn.getFileName())),
                location,
                SourceState.unseen(location),
                outputs,
                row.fault());
    }

    /** Takes what a search has found. The parameters are those of a {@link FoundSource}. */
    void take(
            Input input,
            Source source,
            long location,
            SourceState state,
            List<OutputSpec> outputs,
            @Nullable String problem) {
        FoundSource whole = Focus.given(
                new FoundSource(
                        source, input.group(), location, state, outputs, asker, FoundSource.Part.WHOLE, null, problem),
                input.focus());
        if (selection.pages() == null) {
            found.add(whole);
        } else if (!repeatsLast(whole)) {
            found.addAll(Pages.of(whole, selection.pages(), doubts));
            lastPaged = whole;
        }
        saw(0);
    }

    void saw(int files) {
        seen += files;
        progress.preparing(Preparation.Step.LISTING, Math.max(seen, found.size()));
    }

    /** A list of failures names a file once for each page that failed, and the first row already gives them all. */
    private boolean repeatsLast(FoundSource source) {
        return lastPaged != null
                && lastPaged.state().equals(source.state())
                && lastPaged.group() == source.group()
                && lastPaged.outputs().equals(source.outputs());
    }
}
