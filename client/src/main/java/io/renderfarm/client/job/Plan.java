package io.renderfarm.client.job;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.CodecPackages;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.journal.Entry;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.tracker.Rendition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one run of a job has to do. Making one finds every fault that can be found without rendering. */
public final class Plan {
    private final OutFolder out;
    private final IdentityHashMap<OutputSpec, Long> fingerprints = new IdentityHashMap<>();
    private final OutputNames names;
    private final PassedOver passedOver;
    private final List<Item> items = new ArrayList<>();

    /** The items of the other shards. */
    private final List<Item> elsewhere = new ArrayList<>();

    private boolean describes;

    /** Nearly all items share their list of outputs, and the tracker keeps the list that it is given. */
    private final IdentityHashMap<List<OutputSpec>, List<Rendition>> renditions = new IdentityHashMap<>();

    /** Checks the renditions, and names the outputs of the whole job, so that shards cannot collide with each other. */
    public Plan(Sources sources, OutFolder out, StateFolder state, Abilities farm, Engine engine)
            throws BadJobException, IOException {
        this.out = out;
        this.passedOver = sources.passedOver();
        this.names = new OutputNames(out, farm.writable(), state.ignoresCase());
        List<Item> all = sources.items();
        requireReadable(all, farm);
        // A source that is named twice stays in the lower group.
        all.sort(Comparator.comparingInt(Item::group));
        for (Item item : all) {
            for (OutputSpec spec : item.outputs) {
                if (!fingerprints.containsKey(spec)) {
                    fingerprints.put(spec, check(spec, farm, engine));
                }
                if (item.source().path().isEmpty() && spec.encoder().has(EncoderOption.KEEP_DATES)) {
                    throw BadJobException.at(item.origin(), "'keep-dates' needs a source that is a file");
                }
            }
            List<String> expected = names.add(item);
            if (!expected.isEmpty() && state.shard().holds(item.source().name())) {
                items.add(item);
                setFingerprints(item, expected);
            } else if (!expected.isEmpty()) {
                elsewhere.add(item);
            }
        }
    }

    private long check(OutputSpec spec, Abilities farm, Engine engine) throws BadJobException, IOException {
        long fingerprint = Fingerprint.of(engine + " " + spec.recipe());
        for (Path file : spec.check(farm)) {
            fingerprint = Fingerprint.ofContent(fingerprint, file);
            out.protect(file);
        }
        return fingerprint;
    }

    private void setFingerprints(Item item, List<String> expected) {
        long[] own = new long[expected.size()];
        for (int i = 0; i < own.length; i++) {
            own[i] = Fingerprint.of(
                    Fingerprint.of(item.stamp, requireNonNull(fingerprints.get(item.outputs.get(i)))), expected.get(i));
        }
        item.fingerprints = own;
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
        LongMap wanted = new LongMap();
        for (int index = 0; index < items.size() && !force; index++) {
            Item item = items.get(index);
            for (int output = 0; output < item.outputs.size() && item.problem() == null; output++) {
                wanted.putIfAbsent(item.fingerprint(output), OutputNames.owner(index, output));
            }
        }
        journal.replay(
                fingerprint -> wanted.get(fingerprint) != LongMap.ABSENT,
                entry -> {
                    long owner = wanted.get(entry.fingerprint());
                    Item item = items.get(OutputNames.numberOf(owner));
                    note(item, OutputNames.outputOf(owner), entry);
                    names.keep(entry.name(), item.number, OutputNames.outputOf(owner));
                },
                others);
    }

    private void note(Item item, int output, Entry entry) {
        boolean first = item.existing()[output] == null;
        item.setExisting(output, entry.name());
        if (entry.details().input() == item.asker) {
            if (item.unclaimed != null) {
                item.unclaimed[output] = null;
            }
        } else if (first) {
            item.unclaimed = item.unclaimed != null ? item.unclaimed : new Entry[item.outputs.size()];
            item.unclaimed[output] = entry;
        }
        if (describes && Manifest.isEnough(entry, output)) {
            item.described = item.described != null ? item.described : new BitSet();
            item.described.set(output);
        }
    }

    /** Records that this job asks for the outputs that an earlier release, or another job, made just as it would. */
    public void claim(Journal journal) throws IOException {
        for (Item item : items) {
            if (item.unclaimed != null) {
                List<Entry> entries = new ArrayList<>();
                for (Entry entry : item.unclaimed) {
                    if (entry != null) {
                        entries.add(entry.with(entry.details().askedBy(item.asker, item.recordedSource)));
                    }
                }
                journal.append(entries);
                item.unclaimed = null;
            }
        }
    }

    /** Has the run find out what a manifest needs. Comes before {@link #consult}. */
    public Manifest manifest() {
        describes = true;
        elsewhere.forEach(item -> setFingerprints(item, expectedNames(item)));
        return new Manifest(Stream.concat(items.stream(), elsewhere.stream())
                .sorted(Comparator.comparingInt(item -> item.number))
                .toList());
    }

    /** Whether an output's line is to be written even if the output is up to date. */
    public boolean lacksDetails(Item item, int output) {
        return describes && !item.isDescribed(output);
    }

    /** Whether the item must go to a worker, if only to be measured. */
    public boolean needsWorker(Item item) {
        return !item.isUpToDate()
                || (describes && (item.described == null || item.described.cardinality() < item.outputs.size()));
    }

    /** Refuses the job if an output that is to be written would overwrite a source or lie outside OUT. */
    public void requireSafeOutputs() throws BadJobException {
        for (Item item : items) {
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

    List<String> expectedNames(Item item) {
        return item.outputs.stream().map(spec -> names.expectedName(item, spec)).toList();
    }

    /** This shard's items, lower groups first. */
    public List<Item> items() {
        return items;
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
                missing.add(names.expectedName(item, item.outputs.get(i)));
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
