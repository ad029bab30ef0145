package io.renderfarm.client.job;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.CodecPackages;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.tracker.Rendition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one run of a job has to do. Making one finds every fault that can be found without rendering. It keeps a few
 * numbers and bits for each item, and makes the item itself whenever it is asked for.
 */
public final class Plan {
    private final OutFolder out;
    private final StateFolder state;
    private final Preparation progress;
    private final PassedOver passedOver;
    private final Lineup lineup;
    private final OutputNames names;
    private final EarlierOutputs earlier;
    private final PlannedItems items;

    /** The numbers of the items that have a problem. */
    private final BitSet failing = new BitSet();

    /** The numbers of this shard's items whose names have yet to be checked on disk. */
    private final BitSet unchecked = new BitSet();

    private final IdentityHashMap<OutputSpec, Map<Format, OutputPrint>> prints = new IdentityHashMap<>();

    /** Nearly all items share their list of outputs, and the tracker keeps the list that it is given. */
    private final Map<List<OutputSpec>, List<Rendition>> renditions = new HashMap<>();

    private boolean describes;

    /** Checks the renditions, and names the outputs of the whole job, so that shards cannot collide with each other. */
    public Plan(Sources sources, OutFolder out, StateFolder state, Abilities farm, Engine engine)
            throws BadJobException, IOException {
        this.out = out;
        this.state = state;
        this.progress = sources.progress();
        this.passedOver = sources.passedOver();
        requireReadable(sources.items(), farm);
        // A source that is named twice stays in the lower group.
        this.lineup = new Lineup(sources.items());
        this.names = new OutputNames(out, lineup, sources.items().outputs(), farm.writable(), state.ignoresCase());
        this.earlier = new EarlierOutputs(lineup, names, this::named);
        this.items = new PlannedItems(this, nameOutputs(farm, engine));
    }

    /** Returns the numbers of this shard's items. */
    private int[] nameOutputs(Abilities farm, Engine engine) throws BadJobException, IOException {
        NameScreen screen = new NameScreen(out);
        int[] own = new int[lineup.size()];
        int count = 0;
        for (int number = 0; number < lineup.size(); number++) {
            progress.preparing(Preparation.Step.NAMING, number);
            Item item = lineup.item(number);
            for (OutputSpec spec : item.outputs) {
                if (!prints.containsKey(spec)) {
                    List<Path> files = spec.check(farm);
                    prints.put(spec, spec.prints(engine, files));
                    for (Path file : files) {
                        out.protect(file);
                    }
                }
                if (item.source().path().isEmpty() && spec.encoder().has(EncoderOption.KEEP_DATES)) {
                    throw BadJobException.at(item.origin(), "'keep-dates' needs a source that is a file");
                } else if (spec.encoder().has(EncoderOption.KEEP_DATES)
                        && out.key().isPresent()) {
                    throw new BadJobException("'keep-dates' needs OUT on a disk: a bucket sets its objects' dates");
                }
            }
            List<String> expected = names.add(item);
            if (!expected.isEmpty() && state.shard().holds(item.source().name())) {
                own[count++] = number;
                if (item.problem() != null) {
                    failing.set(number);
                } else if (!screen.passes(expected)) {
                    unchecked.set(number);
                }
            }
        }
        return count == own.length ? own : Arrays.copyOf(own, count);
    }

    /** Makes the item that has this {@link Item#number}. Once the plan is complete, any thread may call this. */
    public Item item(int number) {
        Item item = named(number);
        earlier.fill(item);
        return item;
    }

    /** Makes an item with its outputs' expected names and their fingerprints. */
    private Item named(int number) {
        Item item = lineup.item(number);
        String[] expected = new String[item.outputs.size()];
        OutputPrint[] own = new OutputPrint[expected.length];
        for (int i = 0; i < expected.length; i++) {
            OutputSpec spec = item.outputs.get(i);
            expected[i] = names.expectedName(item, spec);
            own[i] = requireNonNull(requireNonNull(prints.get(spec)).get(names.expectedFormat(item, spec)))
                    .of(item.stamp, expected[i]);
        }
        item.expected = List.of(expected);
        item.prints = List.of(own);
        return item;
    }

    int group(int number) {
        return lineup.group(number);
    }

    boolean isFailing(int number) {
        return failing.get(number);
    }

    /** Refuses a job of which no worker can read a single source. */
    private static void requireReadable(List<Item> items, Abilities farm) throws BadJobException {
        Set<Format> readable = farm.readable();
        Set<Format> lacking = EnumSet.noneOf(Format.class);
        for (Item item : items) {
            Optional<Format> named = PictureFiles.named(item.source().name());
            Optional<Path> file = item.source().path();
            if (named.isEmpty()
                    || readable.contains(named.get())
                    || file.isEmpty()
                    || item.problem() != null
                    || PictureFiles.sniff(file.get()).filter(readable::contains).isPresent()) {
                return;
            }
            lacking.add(named.get());
        }
        if (!lacking.isEmpty()) {
            // Only libvips writes WebP.
            String remedy = farm.writable().contains(Format.WEBP)
                    ? "that needs "
                            + lacking.stream().map(CodecPackages::forReading).collect(Collectors.joining(" or "))
                    : "install libvips 8.14 or newer (Debian and Ubuntu: apt install libvips42), and do not use --engine java";
            throw new BadJobException(
                    "no worker can read " + lacking.stream().map(Format::name).collect(Collectors.joining(" or "))
                            + ", and the job has no other sources; " + remedy);
        }
    }

    /**
     * Marks the outputs that a journal shows to be up to date. With {@code force} none is, but the journal is still
     * read for its dead lines. Its lines for anything else go to {@code others}.
     */
    public void consult(Journal journal, boolean force, Consumer<Entry> others) throws IOException {
        earlier.find(journal, items.where(number -> !force && !isFailing(number)), others, progress);
    }

    /** Records that this job asks for the outputs that an earlier release, or another job, made just as it would. */
    public void claim(Journal journal) throws IOException {
        if (earlier.anyUnclaimed()) {
            try (Journal again = new Journal(state)) {
                earlier.claim(again, journal);
            }
        }
    }

    /** Has the run find out what a manifest needs. */
    public Manifest manifest() {
        describes = true;
        return new Manifest(lineup, this::named);
    }

    /** Whether an output's line is to be written even if the output is up to date. */
    public boolean lacksDetails(Item item, int output) {
        return describes && !earlier.isDescribed(item.number, output);
    }

    /** Refuses the job if an output that is to be written would overwrite a source or lie outside OUT. */
    public void requireSafeOutputs() throws BadJobException {
        int checked = 0;
        for (Item item : items.where(number -> unchecked.get(number) && !earlier.isUpToDate(number))) {
            progress.preparing(Preparation.Step.CHECKING, checked++);
            try {
                for (String name : toWrite(item)) {
                    out.admit(name);
                }
            } catch (IOException e) {
                throw BadJobException.at(item.origin(), Reasons.of(e));
            }
        }
    }

    /** Whether one of the whole job's outputs has this name, or is expected to. */
    boolean claims(String name) {
        return names.isTaken(name);
    }

    /** A name in the one spelling that stands for all that OUT takes for the same. */
    String key(String name) {
        return names.folded(name);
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

    public PassedOver passedOver() {
        return passedOver;
    }

    /** The name under OUT of a finished output, now that its format and size are known. */
    public String settle(Item item, int output, @Nullable Format sourceFormat, Output made) throws IOException {
        return names.settle(item, output, sourceFormat, made);
    }

    /** The expected names under OUT of the outputs that are not up to date. */
    public List<String> toWrite(Item item) {
        List<String> missing = new ArrayList<>();
        @Nullable String[] existing = item.existing();
        for (int i = 0; i < item.outputs.size() && item.problem() == null; i++) {
            if (existing[i] == null) {
                missing.add(item.expected.get(i));
            }
        }
        return missing;
    }

    /**
     * What to ask of the farm. Outputs that are up to date are rendered too, and not stored: sizes are made from each
     * other, so only the whole list gives the bytes of an undisturbed run.
     */
    public List<Rendition> renditions(Item item) {
        return item.isUpToDate()
                ? renditions(item.outputs, true)
                : renditions.computeIfAbsent(item.outputs, specs -> renditions(specs, false));
    }

    private List<Rendition> renditions(List<OutputSpec> specs, boolean probe) {
        List<Rendition> list = new ArrayList<>();
        for (OutputSpec spec : specs) {
            list.add(spec.rendition(describes && list.isEmpty(), probe));
        }
        return List.copyOf(list);
    }
}
