package io.renderfarm.client.job;

import io.renderfarm.api.internal.format.SourceVariable;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.journal.Details;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.Source;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One source of a job, with all that is to be made of it. A plan adds which of that is up to date. A job keeps no item:
 * it makes one anew whenever it is needed, so two items may stand for one source.
 */
public final class Item {
    private final Source source;
    private final int group;
    private final @Nullable String problem;

    @Nullable
    String row;

    /** A fingerprint of where it is. */
    final long location;

    /** A fingerprint of its location, name and state. */
    final long stamp;

    /** Shared among items. A plan drops those that another item makes of the same source. */
    List<OutputSpec> outputs;

    /** Its place in the {@link Lineup}. */
    int number;

    /** Its page of a PDF or TIFF, from 1, or 0 unless pages were asked for. */
    int page;

    String focus = "";

    /** A fingerprint of the INPUT, list, job file or scene that asks for it. */
    long asker;

    /** What the journal has as its source: its location, or the {@link Job#series} of a numbered row. */
    long recordedSource;

    /** Its outputs' names under OUT, as far as they are known before rendering. */
    List<String> expected = List.of();

    List<OutputPrint> prints = List.of();

    private @Nullable String @Nullable [] existing;

    public Item(
            Source source, int group, long location, long stamp, List<OutputSpec> outputs, @Nullable String problem) {
        this.source = source;
        this.group = group;
        this.location = location;
        this.recordedSource = location;
        this.stamp = stamp;
        this.outputs = outputs;
        this.problem = problem;
    }

    Item onPage(int wanted) {
        Item item = with(SourceVariable.PAGE, Integer.toString(wanted));
        item.page = wanted;
        return item;
    }

    Item focusedOn(String point) {
        Item item = with(SourceVariable.FOCUS, point);
        item.focus = point;
        return item;
    }

    private Item with(SourceVariable variable, String value) {
        Source part = InternalAccess.with(source, variable.key, value);
        Item item = new Item(part, group, location, Fingerprint.of(stamp, value), outputs, problem);
        item.focus = focus;
        return item;
    }

    /** Its focal point as its list gave it, or empty if it has none that is used. */
    public String focus() {
        return focus;
    }

    Item failing(String reason) {
        Item item = new Item(source, group, location, stamp, outputs, reason);
        item.focus = focus;
        return item;
    }

    /** Named by its path under the INPUT. */
    public Source source() {
        return source;
    }

    /** Its place among all of a plan's items, whatever their shard, by which {@link Plan#item} makes it again. */
    public int number() {
        return number;
    }

    public int group() {
        return group;
    }

    /** Why it cannot be rendered, if that is known already. */
    public @Nullable String problem() {
        return problem;
    }

    /** The file and line of the data row that it draws, if it draws one. */
    public Optional<String> row() {
        return Optional.ofNullable(row);
    }

    public OutputPrint print(int output) {
        return prints.get(output);
    }

    /** The names under OUT of its outputs that are up to date, with null for each of the others. */
    public @Nullable String[] existing() {
        return existing == null ? new String[outputs.size()] : existing.clone();
    }

    void setExisting(int output, String name) {
        if (existing == null) {
            existing = new String[outputs.size()];
        }
        existing[output] = name;
    }

    /** The details of an output that is made of it. */
    public Details details(int output, Output made) {
        Long content = keepsDates(output) ? Long.valueOf(made.checksum()) : null;
        return new Details(asker, recordedSource, made.width(), made.height(), content, made.look());
    }

    public boolean keepsDates(int output) {
        return outputs.get(output).encoder().has(EncoderOption.KEEP_DATES);
    }

    public boolean isUpToDate() {
        return existing != null && !Arrays.asList(existing).contains(null);
    }

    /** What users know it as: its path, its URL without secrets, or the name of a scene's frame. */
    public String origin() {
        return source.path()
                .map(Path::toString)
                .or(() -> object().map(BucketKey::toString))
                .or(() -> source.url().map(url -> Secrets.hide(url.toString())))
                .orElseGet(source::name);
    }

    /** The object in a bucket, if it is one. */
    Optional<BucketKey> object() {
        return source.url().filter(BucketKey::isOne).map(BucketKey::of);
    }

    /** The name of the folder that its name is relative to, or its URL's host. */
    String input() {
        if (object().isPresent()) {
            String[] parts = origin().substring("s3://".length()).split("/+", -1);
            return parts[Math.max(0, parts.length - source.name().split("/", -1).length - 1)];
        } else if (source.path().isEmpty()) {
            return source.url().map(URI::getHost).orElse("");
        }
        Path path = source.path().get().toAbsolutePath().normalize();
        int index = path.getNameCount() - source.name().split("/", -1).length - 1;
        return index < 0 ? "" : path.getName(index).toString();
    }
}
