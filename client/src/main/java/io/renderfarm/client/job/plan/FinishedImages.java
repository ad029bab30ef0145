package io.renderfarm.client.job.plan;

import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.PackedEntries;
import io.renderfarm.client.job.source.FoundSource;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The images of a whole job all of whose outputs the journals describe, whichever runs and shards wrote them. */
public final class FinishedImages {
    private static final int NONE = -1;

    /** A source, or a page of one, with the lines of its outputs. */
    public record Image(FoundSource source, List<Entry> outputs) {}

    private final Plan plan;
    private final JobNumbering numbering;
    private final List<Entry> lines = new PackedEntries();

    /** For each output by its number, the index of its line. */
    private final int[] lineOfOutput;

    /** A source that is in several groups is one image: its first item leads to the others. */
    private final BitSet leads = new BitSet();

    private final int[] next;
    private final LongMap leadOfImage;

    /** Reads the journals as they are now. Their lines for anything else go to {@code others}. */
    public FinishedImages(Plan plan, Journal journal, Consumer<Entry> others) throws IOException {
        this.plan = plan;
        this.numbering = plan.numbering();
        this.lineOfOutput = new int[numbering.allOutputs()];
        this.next = new int[numbering.size()];
        this.leadOfImage = new LongMap(numbering.size());
        Arrays.fill(lineOfOutput, NONE);
        Arrays.fill(next, NONE);
        readLines(journal, others);
        numbers().filter(this::isFinished).forEach(this::link);
    }

    private void readLines(Journal journal, Consumer<Entry> others) throws IOException {
        OutputIndex index =
                new OutputIndex(numbering, () -> numbers().mapToObj(plan::item).iterator(), numbering.allOutputs());
        journal.replay(line -> {
            Entry entry = line.entry();
            int number = index.find(entry);
            int output = number == LongMap.ABSENT ? 0 : numbering.placeInSource(number);
            if (number == LongMap.ABSENT
                    || !JournalLines.describes(entry, output)
                    || !JournalLines.isOfPresentSource(entry, plan.item(numbering.sourceOf(number)), output)) {
                others.accept(entry);
            } else if (line.isIntactAtAGlance()
                    || (lineOfOutput[number] == NONE && line.intact().isPresent())) {
                lineOfOutput[number] = lines.size();
                lines.add(entry);
            }
        });
        numbers()
                .filter(number -> !isFinished(number))
                .flatMap(this::outputs)
                .filter(output -> lineOfOutput[output] != NONE)
                .forEach(output -> others.accept(lines.get(lineOfOutput[output])));
    }

    private void link(int number) {
        FoundSource source = numbering.source(number);
        int last = leadOfImage.putIfAbsent(
                Fingerprint.of(Fingerprint.of(source.location(), source.page()), source.name()), number);
        if (last == LongMap.ABSENT) {
            leads.set(number);
        } else {
            while (next[last] != NONE) {
                last = next[last];
            }
            next[last] = number;
        }
    }

    private IntStream numbers() {
        return IntStream.range(0, numbering.size()).filter(number -> numbering.outputs(number) > 0);
    }

    private IntStream outputs(int number) {
        return IntStream.range(
                numbering.outputNumber(number, 0), numbering.outputNumber(number, numbering.outputs(number)));
    }

    private boolean isFinished(int number) {
        return outputs(number).allMatch(output -> lineOfOutput[output] != NONE);
    }

    /** Makes them one at a time, lower groups first. */
    public Stream<Image> stream() {
        return leads.stream()
                .mapToObj(lead -> new Image(
                        numbering.source(lead),
                        IntStream.iterate(lead, number -> number != NONE, number -> next[number])
                                .flatMap(this::outputs)
                                .mapToObj(output -> lines.get(lineOfOutput[output]))
                                .toList()));
    }

    /** The job's other sources: they have failed, or wait for another shard. */
    public UnfinishedSources unfinished() {
        return new UnfinishedSources(
                plan,
                () -> numbers()
                        .filter(number -> !isFinished(number))
                        .mapToObj(plan::item)
                        .iterator());
    }
}
