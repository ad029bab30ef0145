package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.Preparation;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.Provenance.SourceContent;
import io.renderfarm.client.job.out.Occupant;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.util.BitSet;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Finds the outputs that are up to date. A first pass over the journal goes by sizes and times, and reads no source.
 * Where those differ, a second pass lets content decide. That pass also renews the lines, so the next run needs only the
 * first, and gives this job a line of its own for what another job, or an earlier release, made just as it would.
 */
final class JournalReview {
    /** Lines of earlier releases have no checksums. Their files are read for them once, but an archive is not read whole. */
    private static final long MOST_READ_TO_UPGRADE = 1L << 30;

    private final Plan plan;
    private final JobNumbering numbering;
    private final EarlierOutputs earlier;
    private final OutputIndex index;
    private final OtherLines others;
    private final Preparation progress;
    private final long trustedFromMicros;

    /** The outputs that have a line which may be true of them. */
    private final BitSet mentioned = new BitSet();

    /** Those that have a line as this run would write it. */
    private final BitSet settled = new BitSet();

    /** Those that bear their source's time, which has changed. */
    private final BitSet toRedate = new BitSet();

    /** The sources that have been read, those of which that gave a checksum, and the checksums by number. */
    private final BitSet read = new BitSet();

    private final BitSet summed = new BitSet();
    private long[] checksums = {};
    private long leftToUpgrade = MOST_READ_TO_UPGRADE;
    private int lines;
    private int sourcesRead;

    /** Looks for the outputs of the {@code sought} items, in files that were written at or after a moment. */
    JournalReview(Plan plan, PlannedItems sought, long trustedFromMicros, OtherLines others) {
        this.plan = plan;
        this.numbering = plan.numbering();
        this.earlier = plan.earlier();
        this.progress = plan.progress();
        this.index = new OutputIndex(numbering, sought, sought.outputs());
        this.trustedFromMicros = trustedFromMicros;
        this.others = others;
    }

    /** Returns the numbers of the outputs that are to get their sources' new times. */
    BitSet review(Journal journal) throws IOException {
        journal.replay(this::compareTimes);
        mentioned.andNot(settled);
        if (!mentioned.isEmpty()) {
            journal.replay(line -> compareContents(line, journal));
        }
        return toRedate;
    }

    private int outputOf(Entry entry) {
        return entry.modified() >= trustedFromMicros ? index.find(entry) : LongMap.ABSENT;
    }

    private void compareTimes(Journal.Line line) throws IOException {
        progress.preparing(Preparation.Step.READING_JOURNAL, ++lines);
        Entry entry = line.entry();
        int number = outputOf(entry);
        if (number != LongMap.ABSENT) {
            mentioned.set(number);
            Item item = plan.item(numbering.sourceOf(number));
            int output = numbering.placeInSource(number);
            boolean asWritten = JournalLines.isOfPresentSource(entry, item, output)
                    && entry.details().asker() == item.found().asker()
                    && (entry.sourceName().isPresent() || !line.isOfThisShard());
            if (asWritten && line.isIntactAtAGlance()) {
                earlier.add(item, output, entry);
                settled.set(number);
                return;
            }
        }
        others.add(entry);
    }

    private void compareContents(Journal.Line line, Journal journal) throws IOException {
        int number = outputOf(line.entry());
        if (number == LongMap.ABSENT || !mentioned.get(number)) {
            return;
        }
        Item item = plan.item(numbering.sourceOf(number));
        int output = numbering.placeInSource(number);
        boolean untouched = JournalLines.isOfPresentSource(line.entry(), item, output);
        Entry entry = untouched || mayHaveSameContent(line.entry(), item)
                ? line.intact().orElse(null)
                : null;
        if (entry == null || !(untouched || hasSameContent(entry, item))) {
            return;
        }
        boolean news = !settled.get(number)
                || (JournalLines.describes(entry, output) && !earlier.isDescribed(item.number(), output));
        earlier.add(item, output, entry);
        settled.set(number);
        if (!untouched && item.outputs().get(output).keepsDate()) {
            toRedate.set(number);
        }
        if (!others.isAnotherJobs(entry)) {
            line.drop();
        }
        if (news) {
            journal.add(renewed(entry, item, output));
        }
    }

    private static boolean mayHaveSameContent(Entry entry, Item item) {
        SourceContent content = entry.sourceContent();
        return content != null && content.bytes() == item.found().state().bytes();
    }

    private boolean hasSameContent(Entry entry, Item item) {
        return Objects.equals(entry.sourceContent(), contentOf(item));
    }

    private @Nullable SourceContent contentOf(Item item) {
        int source = item.number();
        if (!read.get(source)) {
            progress.preparing(Preparation.Step.COMPARING, ++sourcesRead);
            checksums = checksums.length == 0 ? new long[numbering.size()] : checksums;
            OptionalLong checksum = numbering.checksum(source);
            read.set(source);
            summed.set(source, checksum.isPresent());
            checksums[source] = checksum.orElse(0);
        }
        return summed.get(source) ? new SourceContent(item.found().state().bytes(), checksums[source]) : null;
    }

    private Entry renewed(Entry entry, Item item, int output) throws IOException {
        if (entry.provenance() != null || leftToUpgrade <= 0) {
            return plan.lines().renewed(entry, item, output, entry.sourceContent(), entry.checksum());
        }
        Location file = plan.out().location().resolve(entry.name());
        leftToUpgrade -= entry.size()
                + (read.get(item.number()) ? 0 : item.found().state().bytes());
        return plan.lines().renewed(entry, item, output, contentOf(item), Occupant.checksumOnDisk(file));
    }
}
