package io.renderfarm.client.job.plan;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.Preparation;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.Shard;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.out.Overwrites;
import io.renderfarm.client.job.out.OwnFiles;
import io.renderfarm.client.job.request.Abilities;
import io.renderfarm.client.job.request.OutputFingerprints;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.source.FoundSource;
import io.renderfarm.client.job.source.Sources;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.tracker.Rendition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What one run of a job has to do. Making one finds every fault that can be found without rendering. It keeps a few
 * numbers and bits for each item, and makes the item itself whenever it is asked for.
 */
public final class Plan {
    private final OutFolder out;
    private final Preparation progress;
    private final JobNumbering numbering;
    private final OutputNames names;
    private final EarlierOutputs earlier;
    private final JournalLines lines;
    private final PlannedItems items;

    /** The numbers of the items that have a problem. */
    private final BitSet failing = new BitSet();

    /** The numbers of this shard's items whose names have yet to be checked on disk. */
    private final BitSet unchecked = new BitSet();

    private final BitSet withKeptFile = new BitSet();

    private final IdentityHashMap<OutputSpec, Map<Format, OutputFingerprints>> fingerprints = new IdentityHashMap<>();

    /** Nearly all items share their list of outputs, and the tracker keeps the list that it is given. */
    private final Map<List<OutputSpec>, List<Rendition>> renditions = new HashMap<>();

    /** The folded names of the files that the job assembles. */
    private final Set<String> assembled = new HashSet<>();

    private BitSet toRedate = new BitSet();
    private boolean describes;

    /**
     * Checks the renditions, and names the outputs of the whole job, so that shards cannot collide with each other.
     *
     * @param series as in {@link Job#series}
     */
    public Plan(Sources sources, StateFolder state, Abilities farm, Engine engine, OptionalLong series)
            throws BadJobException, IOException {
        this.out = sources.out();
        this.progress = sources.progress();
        ReadableSources.requireAny(sources.found(), farm);
        // A source that is named twice stays in the lower group.
        this.numbering = new JobNumbering(sources.found());
        this.names = new OutputNames(out, numbering, sources.found().outputs(), farm.writable(), state.ignoresCase());
        this.earlier = new EarlierOutputs(numbering, names);
        this.lines = new JournalLines(numbering, series);
        this.items = new PlannedItems(this, nameOutputs(state.shard(), farm, engine));
    }

    /** Returns the numbers of this shard's items. */
    private int[] nameOutputs(Shard shard, Abilities farm, Engine engine) throws BadJobException, IOException {
        NameScreen screen = new NameScreen(out);
        int[] own = new int[numbering.size()];
        int count = 0;
        for (int number = 0; number < numbering.size(); number++) {
            progress.preparing(Preparation.Step.NAMING, number);
            FoundSource source = numbering.source(number);
            for (OutputSpec spec : source.outputs()) {
                check(spec, source, farm, engine);
            }
            List<String> expected = names.add(number, source);
            if (!expected.isEmpty() && shard.holds(source.name())) {
                own[count++] = number;
                if (source.problem() != null) {
                    failing.set(number);
                } else if (!screen.passes(expected)) {
                    unchecked.set(number);
                }
            }
        }
        return count == own.length ? own : Arrays.copyOf(own, count);
    }

    private void check(OutputSpec spec, FoundSource source, Abilities farm, Engine engine)
            throws BadJobException, IOException {
        if (!fingerprints.containsKey(spec)) {
            List<Path> files = spec.check(farm);
            fingerprints.put(spec, spec.fingerprints(engine, files));
            for (Path file : files) {
                out.protect(file);
            }
        }
        if (spec.encoder().has(EncoderOption.KEEP_DATES)) {
            if (source.source().path().isEmpty()) {
                throw BadJobException.at(source.origin(), "'keep-dates' needs a source that is a file");
            } else if (out.location().file().isEmpty()) {
                throw new BadJobException("'keep-dates' needs OUT on a disk: a bucket sets its objects' dates");
            }
        }
    }

    /** Makes the item that has this {@link Item#number}. Once the plan is complete, any thread may call this. */
    public Item item(int number) {
        FoundSource source = numbering.source(number);
        List<PlannedOutput> outputs = new ArrayList<>(source.outputs().size());
        for (OutputSpec spec : source.outputs()) {
            String expected = names.expectedName(source, spec);
            outputs.add(new PlannedOutput(
                    spec,
                    expected,
                    requireNonNull(requireNonNull(fingerprints.get(spec)).get(names.expectedFormat(source, spec))),
                    earlier.nameOf(numbering.outputNumber(number, outputs.size()), expected)));
        }
        return new Item(number, source, outputs);
    }

    public OutFolder out() {
        return out;
    }

    public JournalLines lines() {
        return lines;
    }

    JobNumbering numbering() {
        return numbering;
    }

    EarlierOutputs earlier() {
        return earlier;
    }

    Preparation progress() {
        return progress;
    }

    /**
     * Marks the outputs that the journal shows to be up to date, and has it renew their lines. Its lines for anything else
     * go to {@code others}.
     *
     * @param trustedFromMillis no output that was written before this moment is up to date
     */
    public void consult(Journal journal, long trustedFromMillis, OtherLines others) throws IOException {
        PlannedItems sought = items.where(number -> trustedFromMillis != Long.MAX_VALUE && !isFailing(number));
        toRedate = new JournalReview(this, sought, TimeUnit.MILLISECONDS.toMicros(trustedFromMillis), others)
                .review(journal);
    }

    /** Gives the up-to-date outputs that bear their sources' times the times that those have now. */
    public void renewKeptDates() throws IOException {
        for (int number = toRedate.nextSetBit(0); number >= 0; number = toRedate.nextSetBit(number + 1)) {
            Item item = item(numbering.sourceOf(number));
            String name = requireNonNull(
                    item.outputs().get(numbering.placeInSource(number)).existingName());
            Files.setLastModifiedTime(
                    out.path().resolve(name), FileTime.from(item.found().state().modified(), TimeUnit.MICROSECONDS));
        }
    }

    /** Has the run find out what a manifest needs. */
    public void describeOutputs() {
        describes = true;
    }

    /** Whether an output's line is to be written even if the output is up to date. */
    public boolean lacksDetails(Item item, int output) {
        return describes && !earlier.isDescribed(item.number(), output);
    }

    /** Refuses the job if an output that is to be written would overwrite a source or lie outside OUT. */
    public void requireSafeOutputs() throws BadJobException {
        int checked = 0;
        for (Item item : uncheckedToWrite()) {
            progress.preparing(Preparation.Step.CHECKING, checked++);
            try {
                for (String name : item.toWrite()) {
                    out.admit(name);
                }
            } catch (IOException e) {
                throw BadJobException.at(item.origin(), Reasons.of(e));
            }
        }
    }

    /** Shows {@code overwrites} the files that stand where outputs are expected, and gives up the outputs that it wants left. */
    public void foreseeOverwrites(Overwrites overwrites, OwnFiles own) throws BadJobException, IOException {
        for (Item item : uncheckedToWrite()) {
            for (int output = 0; output < item.outputs().size(); output++) {
                String name = item.outputs().get(output).expectedName();
                if (!item.outputs().get(output).isUpToDate()
                        && out.mayHold(name)
                        && !overwrites.foresee(name, out.location().resolve(name), own::contains)) {
                    earlier.leaveToAnother(item, output);
                    noteKeptFile(item);
                }
            }
        }
    }

    /** Notes that one of an item's outputs is not made, as another file stays in its place. Any thread may call this. */
    public synchronized void noteKeptFile(Item item) {
        withKeptFile.set(item.number());
    }

    /** Those for which that was noted. */
    synchronized PlannedItems withKeptFile() {
        return items.where(withKeptFile::get);
    }

    private PlannedItems uncheckedToWrite() {
        return items.where(number -> unchecked.get(number) && !earlier.isUpToDate(number));
    }

    /** Says that the job also asks for an assembled file of this name. */
    public void addAssembled(String name) {
        assembled.add(folded(name));
    }

    /** Whether one of the whole job's files has this name, or is expected to. */
    boolean claims(String name) {
        return names.ownerOf(name) != LongMap.ABSENT || (!assembled.isEmpty() && assembled.contains(folded(name)));
    }

    /** The item that has an up-to-date output of this name. */
    Optional<Item> upToDateItemWith(String name) {
        int output = names.ownerOf(name);
        return output != LongMap.ABSENT && earlier.hasOutput(output)
                ? Optional.of(item(numbering.sourceOf(output)))
                : Optional.empty();
    }

    /** A name in the one spelling that stands for all that OUT takes for the same. */
    String folded(String name) {
        return names.folded(name);
    }

    boolean isFailing(int number) {
        return failing.get(number);
    }

    /** This shard's items. */
    public PlannedItems items() {
        return items;
    }

    /** Those that have a problem. */
    public PlannedItems failing() {
        return items.where(this::isFailing);
    }

    /** Those that are not up to date, be it because they have a problem. */
    public PlannedItems outOfDate() {
        return items.where(number -> !earlier.isUpToDate(number));
    }

    /** Those that must go to a worker, if only to be measured. */
    public PlannedItems forWorkers() {
        return items.where(this::needsWorker);
    }

    /** The others: each has a problem or is up to date. */
    public PlannedItems settled() {
        return items.where(number -> !needsWorker(number));
    }

    private boolean needsWorker(int number) {
        return !isFailing(number) && (!earlier.isUpToDate(number) || (describes && !earlier.isDescribed(number)));
    }

    /** The name under OUT of a finished output, now that its format and size are known. */
    public String settle(Item item, int output, @Nullable Format sourceFormat, Output made) throws IOException {
        return names.settle(item.number(), item.found(), output, sourceFormat, made);
    }

    /**
     * What to ask of the farm. Outputs that are up to date are rendered too, and not stored: sizes are made from each
     * other, so only the whole list gives the bytes of an undisturbed run.
     */
    public List<Rendition> renditions(Item item) {
        return item.isUpToDate()
                ? renditions(item.found().outputs(), true)
                : renditions.computeIfAbsent(item.found().outputs(), specs -> renditions(specs, false));
    }

    private List<Rendition> renditions(List<OutputSpec> specs, boolean probe) {
        List<Rendition> list = new ArrayList<>();
        for (OutputSpec spec : specs) {
            list.add(spec.rendition(describes && list.isEmpty(), probe));
        }
        return List.copyOf(list);
    }
}
