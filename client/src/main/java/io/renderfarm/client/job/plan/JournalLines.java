package io.renderfarm.client.job.plan;

import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.journal.Details;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Provenance;
import io.renderfarm.client.job.journal.Provenance.SourceContent;
import io.renderfarm.client.job.request.OutputFingerprints;
import io.renderfarm.client.store.Location;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Makes the journal's lines for a plan's outputs, and tells whether a line is still true of a source. */
public final class JournalLines {
    private final JobNumbering numbering;
    private final OptionalLong series;

    /** {@code series} is as in {@link Job#series}. */
    JournalLines(JobNumbering numbering, OptionalLong series) {
        this.numbering = numbering;
        this.series = series;
    }

    /** Whether the line is of this output, and of the source as the search saw it. No file is read for that. */
    static boolean isOfPresentSource(Entry entry, Item item, int output) {
        Provenance provenance = entry.provenance();
        return item.fingerprints(output).contains(entry.fingerprint())
                && (provenance == null
                        || provenance.sourceMark() == item.found().state().mark());
    }

    /** Whether a line has all that a manifest needs of it. A source's look is that of its first output. */
    static boolean describes(Entry entry, int output) {
        return entry.details().width() > 0 && (output > 0 || entry.details().look() != null);
    }

    /** What a worker has rendered. Of a file it has the checksum itself, so the client need not read it. */
    public @Nullable SourceContent contentRendered(Item item, long bytes, long checksum) {
        OptionalLong content = item.found().source().path().isPresent()
                ? OptionalLong.of(checksum)
                : numbering.checksum(item.number());
        return content.isPresent() ? new SourceContent(bytes, content.getAsLong()) : null;
    }

    /**
     * The line of an output that a worker has made or measured.
     *
     * @param checksum that of the file, if it is known
     */
    public Entry of(
            Item item,
            int output,
            String name,
            Output made,
            Location.Stamp file,
            @Nullable SourceContent source,
            @Nullable Long checksum) {
        // A file that bears its source's time is known by its checksum alone.
        Long content = item.outputs().get(output).keepsDate() ? checksum : null;
        return Entry.of(
                item.fingerprints(output).madeAs(made.format()),
                file,
                name,
                new Details(
                        item.found().asker(), recordedSource(item), made.width(), made.height(), content, made.look()),
                provenance(item, item.recipes(output).madeAs(made.format()), source, checksum));
    }

    /** An up-to-date output's line as this run would write it, with the checksums that are known. */
    Entry renewed(Entry entry, Item item, int output, @Nullable SourceContent source, @Nullable Long checksum) {
        Provenance earlier = entry.provenance();
        OutputFingerprints fingerprints = item.fingerprints(output);
        OutputFingerprints recipes = item.recipes(output);
        boolean inFormat = earlier == null
                ? entry.fingerprint() == fingerprints.inFormat()
                : earlier.recipe() == recipes.inFormat();
        return entry.askedAs(
                inFormat ? fingerprints.inFormat() : fingerprints.inAnyFormat(),
                entry.details().askedBy(item.found().asker(), recordedSource(item)),
                provenance(item, inFormat ? recipes.inFormat() : recipes.inAnyFormat(), source, checksum));
    }

    private long recordedSource(Item item) {
        return series.orElse(item.found().location());
    }

    private static Provenance provenance(
            Item item, long recipe, @Nullable SourceContent source, @Nullable Long checksum) {
        return new Provenance(recipe, item.found().name(), item.found().state().mark(), source, checksum);
    }
}
