package io.renderfarm.client.job;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.journal.Journal;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.tracker.Destination;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.client.tracker.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What one run of a job has to do. Making one finds every fault that can be found without rendering. */
public final class Plan {
    private final OutFolder out;
    private final IdentityHashMap<OutputSpec, Prepared> specs = new IdentityHashMap<>();
    private final OutputNames names;
    private final int passedOver;
    private final List<Work> work = new ArrayList<>();
    private final IdentityHashMap<Source, Work> bySource = new IdentityHashMap<>();

    /** Nearly all items ask for the same renditions, and the tracker keeps the list that it is given. */
    private final Map<List<Rendition>, List<Rendition>> sharedLists = new HashMap<>();

    private record Prepared(long fingerprint, Rendition inMemory, Rendition toFile) {}

    /** Checks the renditions, and names the outputs of the whole job, so that shards cannot collide with each other. */
    public Plan(Sources sources, OutFolder out, StateFolder state, Abilities farm, Engine engine)
            throws BadJobException, IOException {
        this.out = out;
        this.passedOver = sources.passedOver();
        this.names = new OutputNames(out, farm.writableFormats(), state.ignoresCase());
        List<Item> items = sources.items();
        requireReadable(items, farm.readableFormats());
        // A source that is named twice stays in the lower group.
        items.sort(Comparator.comparingInt(Item::group));
        for (Item found : items) {
            for (OutputSpec spec : found.outputs()) {
                if (!specs.containsKey(spec)) {
                    specs.put(spec, prepare(spec, farm, engine));
                }
            }
            List<String> expected = names.add(found);
            if (!expected.isEmpty() && state.shard().holds(found.source().name())) {
                addWork(names.items().size() - 1, expected);
            }
        }
    }

    private Prepared prepare(OutputSpec spec, Abilities farm, Engine engine) throws BadJobException, IOException {
        long fingerprint = Fingerprint.of(engine + " " + spec.recipe());
        for (Path file : spec.check(farm)) {
            fingerprint = Fingerprint.ofContent(fingerprint, file);
            out.protect(file);
        }
        Rendition rendition = spec.rendition();
        Destination destination =
                (source, sourceFormat, format) -> names.settle(workOf(source).number(), spec, sourceFormat, format);
        return new Prepared(fingerprint, rendition, rendition.toFile(destination));
    }

    private void addWork(int number, List<String> expected) {
        Item item = names.items().get(number);
        long[] fingerprints = new long[expected.size()];
        for (int i = 0; i < fingerprints.length; i++) {
            fingerprints[i] = Fingerprint.of(
                    Fingerprint.of(item.stamp(), prepared(item, i).fingerprint()), expected.get(i));
        }
        Work added = new Work(number, item, fingerprints);
        work.add(added);
        bySource.put(item.source(), added);
    }

    /** Refuses a job of which no worker can read a single source. */
    private static void requireReadable(List<Item> items, Set<Format> readable) throws BadJobException {
        Set<Format> lacking = EnumSet.noneOf(Format.class);
        for (Item item : items) {
            Optional<Format> named = Format.ofFileName(item.source().name());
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
            throw new BadJobException(
                    "no worker can read " + lacking.stream().map(Format::name).collect(Collectors.joining(" or "))
                            + ", and the job has no other sources; install libvips (Debian and Ubuntu: apt install libvips42), and do not use --engine java");
        }
    }

    /**
     * Marks the outputs that a journal shows to be up to date. With {@code force} none is, but the journal is still
     * read for its dead lines.
     */
    public void consult(Journal journal, boolean force) throws IOException {
        LongMap wanted = new LongMap();
        for (int index = 0; index < work.size() && !force; index++) {
            Work one = work.get(index);
            for (int output = 0;
                    output < one.item().outputs().size() && one.item().problem() == null;
                    output++) {
                wanted.putIfAbsent(one.fingerprint(output), OutputNames.owner(index, output));
            }
        }
        journal.replay(fingerprint -> wanted.get(fingerprint) != LongMap.ABSENT, entry -> {
            long owner = wanted.get(entry.fingerprint());
            Work one = work.get(OutputNames.numberOf(owner));
            one.setExisting(OutputNames.outputOf(owner), entry.name());
            names.keep(entry.name(), one.number(), OutputNames.outputOf(owner));
        });
    }

    /** Refuses the job if an output that is to be written would overwrite a source or lie outside OUT. */
    public void requireSafeOutputs() throws BadJobException {
        for (Work one : work) {
            try {
                for (String name : toWrite(one)) {
                    out.admit(name);
                }
            } catch (IOException e) {
                throw BadJobException.at(one.item().origin(), Reasons.of(e));
            }
        }
    }

    /** This shard's items, lower groups first. */
    public List<Work> work() {
        return work;
    }

    /** How many files in the folders were not pictures. */
    public int passedOver() {
        return passedOver;
    }

    public Work workOf(Source source) {
        return requireNonNull(bySource.get(source), "a source of this plan");
    }

    /** The expected names under OUT of the outputs that are not up to date. */
    public List<String> toWrite(Work one) {
        List<String> missing = new ArrayList<>();
        for (int i = 0; i < one.item().outputs().size() && one.item().problem() == null; i++) {
            if (one.existing(i) == null) {
                missing.add(names.expectedName(one.item(), one.item().outputs().get(i)));
            }
        }
        return missing;
    }

    /**
     * What to ask of the farm. Outputs that are up to date are rendered too, and not stored: sizes are made from each
     * other, so only the whole list gives the bytes of an undisturbed run.
     */
    public List<Rendition> renditions(Work one) {
        Rendition[] renditions = new Rendition[one.item().outputs().size()];
        for (int i = 0; i < renditions.length; i++) {
            Prepared prepared = prepared(one.item(), i);
            renditions[i] = one.existing(i) == null ? prepared.toFile() : prepared.inMemory();
        }
        return sharedLists.computeIfAbsent(List.of(renditions), list -> list);
    }

    private Prepared prepared(Item item, int output) {
        return requireNonNull(specs.get(item.outputs().get(output)));
    }
}
