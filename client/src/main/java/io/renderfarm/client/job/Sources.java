package io.renderfarm.client.job;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.text.Urls;
import io.renderfarm.client.tracker.Source;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Gathers a job's items from the files, folders, globs, URLs and buckets that it names. */
public final class Sources {
    private final OutFolder out;
    private final Base base;
    private final Selection selection;
    private final Preparation progress;
    private final DiskSearch onDisk;
    private final Set<Long> askers = new HashSet<>();
    private final SourceDoubts doubts = new SourceDoubts();
    private final PassedOver passedOver = new PassedOver();
    private @Nullable BucketSearch inBuckets;
    private Items items = new PackedItems();
    private long asker;
    private @Nullable Item lastPaged;

    /** How many files the folders have shown, which runs ahead of the items. */
    private int seen;

    UrlAccess urls = UrlAccess.DEFAULT;

    public Sources(OutFolder out, @Nullable Base base) {
        this(out, base, Selection.USUAL, Preparation.UNSEEN);
    }

    Sources(OutFolder out, @Nullable Base base, Selection selection, Preparation progress) {
        this.progress = progress;
        this.selection = selection;
        this.out = out;
        this.base = base == null ? Base.NONE : base;
        this.onDisk = new DiskSearch(this, out, this.base, selection);
    }

    public OutFolder out() {
        return out;
    }

    /** How the job file wants URLs fetched. */
    public UrlAccess urls() {
        return urls;
    }

    Items items() {
        return items;
    }

    Preparation progress() {
        return progress;
    }

    public PassedOver passedOver() {
        return passedOver;
    }

    /** Says what asks for the items that are added from now on. */
    public void askedBy(long fingerprint) {
        asker = fingerprint;
        askers.add(fingerprint);
    }

    /** Fingerprints of the job's INPUTs, list, job file or scene. */
    public Set<Long> askers() {
        return askers;
    }

    public boolean isEmpty() {
        return items.isEmpty();
    }

    public SourceDoubts doubts() {
        return doubts;
    }

    /**
     * Gives a job that has no other sources so many that are no files.
     *
     * @param series the {@link Job#series} that they are rows of, if any
     */
    public void generate(int count, IntFunction<Generated> sources, List<OutputSpec> outputs, OptionalLong series) {
        items = Generated.items(count, sources, outputs, asker, series);
    }

    public void add(Input input, List<OutputSpec> outputs) throws BadJobException {
        try {
            if (input.text().isEmpty()) {
                throw new IllegalArgumentException("a source's path is empty");
            } else if (BucketKey.isOne(input.text())) {
                inBuckets = inBuckets != null ? inBuckets : new BucketSearch(this, base, selection);
                inBuckets.add(input, outputs);
                return;
            }
            URI url = Urls.isUrl(input.text()) ? Urls.parse(input.text()) : null;
            if (url == null || url.getScheme().equals("file")) {
                onDisk.add(url == null ? DiskSearch.pathOf(input) : Path.of(url), input, outputs);
            } else {
                String name = input.name() != null ? input.name() : base.nameOf(url);
                long location = Fingerprint.of(url.toString());
                addItem(
                        input,
                        new Item(
                                Source.of(url).named(name),
                                input.group(),
                                location,
                                Fingerprint.of(location, name),
                                outputs,
                                null));
            }
        } catch (IllegalArgumentException e) {
            throw BadJobException.at(input.place(), Reasons.of(e));
        }
    }

    void addItem(Input input, Item plain) {
        Item item = Focus.given(plain, input.focus());
        if (selection.pages() == null) {
            keep(item);
        } else if (!repeatsLast(item)) {
            Pages.of(item, selection.pages(), doubts).forEach(this::keep);
            lastPaged = item;
        }
    }

    private void keep(Item item) {
        item.asker = asker;
        items.add(item);
        saw(0);
    }

    void saw(int files) {
        seen += files;
        progress.preparing(Preparation.Step.LISTING, Math.max(seen, items.size()));
    }

    /** A list of failures names a file once for each page that failed, and the first row already gives them all. */
    private boolean repeatsLast(Item item) {
        return lastPaged != null
                && lastPaged.stamp == item.stamp
                && lastPaged.group() == item.group()
                && lastPaged.outputs.equals(item.outputs);
    }
}
