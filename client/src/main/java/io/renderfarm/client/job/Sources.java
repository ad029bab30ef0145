package io.renderfarm.client.job;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.text.Urls;
import io.renderfarm.client.tracker.Source;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Gathers a job's items from the files, folders, globs, URLs and buckets that it names. */
public final class Sources {
    private static final int MOST_REMEMBERED_FOLDERS = 10_000;

    private final OutFolder out;
    private final Base base;
    UrlAccess urls = UrlAccess.DEFAULT;
    private Items items = new PackedItems();
    private final Map<String, Long> folderLocations = new HashMap<>();
    private final Set<Long> askers = new HashSet<>();
    private long asker;
    private final Preparation progress;

    /** How many files the folders have shown, which runs ahead of the items. */
    private int seen;

    private final SourceDoubts doubts = new SourceDoubts();
    private final PassedOver passedOver = new PassedOver();
    private final Selection selection;
    private @Nullable Item lastPaged;
    private @Nullable BucketSearch inBuckets;

    public Sources(OutFolder out, @Nullable Base base) {
        this(out, base, Selection.USUAL, Preparation.UNSEEN);
    }

    Sources(OutFolder out, @Nullable Base base, Selection selection, Preparation progress) {
        this.progress = progress;
        this.selection = selection;
        this.out = out;
        this.base = base == null ? Base.NONE : base;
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
                addPath(url == null ? pathOf(input) : Path.of(url), input, outputs);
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

    private static Path pathOf(Input input) {
        Path folder = input.folder();
        return folder.resolve(Spellings.find(input.text(), text -> Files.exists(folder.resolve(text)))
                .orElse(input.text()));
    }

    private void addPath(Path path, Input input, List<OutputSpec> outputs) {
        Search search = new Search(input, outputs, null);
        BasicFileAttributes attributes;
        try {
            attributes = Files.readAttributes(path, BasicFileAttributes.class);
        } catch (IOException e) {
            if (input.listed()) {
                doubts.add(path, Reasons.withoutFile(e));
                search.add(path, nameOf(path, input, false), null, Reasons.withoutFile(e));
                return;
            }
            Glob glob = Glob.of(input.text())
                    .orElseThrow(() -> new IllegalArgumentException(path + ": " + Reasons.withoutFile(e)));
            Path folder = input.folder().resolve(glob.folder());
            int before = items.size();
            if (Files.isDirectory(folder)) {
                new Search(input, outputs, glob).start(folder, nameOf(folder, input, true));
            }
            if (items.size() == before) {
                throw new IllegalArgumentException(path + ": no such file, and no picture matches it as a pattern", e);
            }
            return;
        }
        if (attributes.isDirectory()) {
            search.start(path, nameOf(path, input, true));
        } else {
            search.add(
                    path,
                    nameOf(path, input, false),
                    attributes,
                    attributes.isRegularFile() ? null : "is not a regular file");
        }
    }

    private String nameOf(Path path, Input input, boolean isFolder) {
        return input.name() != null
                ? input.name()
                : base.nameOf(path).orElse(isFolder ? "" : String.valueOf(path.getFileName()));
    }

    /** Relative to OUT, so that a tree moved or mounted elsewhere as a whole is still up to date. */
    private long locationOf(Path file) {
        String path = file.toString();
        int name = path.lastIndexOf(File.separatorChar) + 1;
        if (folderLocations.size() > MOST_REMEMBERED_FOLDERS) {
            folderLocations.clear();
        }
        long folder = folderLocations.computeIfAbsent(path.substring(0, name), text -> {
            return Fingerprint.of(
                    out.wayTo(OutFolder.real(file.resolveSibling(""))).toString());
        });
        return Fingerprint.of(folder, path.substring(name));
    }

    /** The search of one INPUT. It follows links, but never into a folder that it is already inside. */
    private final class Search {
        private final Input input;
        private final List<OutputSpec> outputs;
        private final @Nullable Glob glob;
        private final Set<Path> ancestors = new HashSet<>();
        private int prefixLength;

        Search(Input input, List<OutputSpec> outputs, @Nullable Glob glob) {
            this.input = input;
            this.outputs = outputs;
            this.glob = glob;
        }

        void start(Path folder, String name) {
            if (out.isAt(OutFolder.real(folder))) {
                throw out.isInputToo();
            }
            prefixLength = name.isEmpty() ? 0 : name.length() + 1;
            int before = items.size();
            enter(folder, name);
            if (items.size() == before) {
                doubts.add(folder, "the folder has no pictures");
            }
        }

        private void enter(Path folder, String name) {
            Path real = OutFolder.real(folder);
            if (out.isAt(real) || !ancestors.add(real)) {
                return;
            }
            List<Path> children = new ArrayList<>();
            try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
                for (Path child : stream) {
                    children.add(child.getFileName());
                    saw(1);
                }
            } catch (IOException | DirectoryIteratorException e) {
                String reason = "the folder cannot be read: "
                        + (e instanceof IOException io ? Reasons.withoutFile(io) : e.getMessage());
                if (name.isEmpty()) {
                    throw new IllegalArgumentException(folder + ": " + reason, e);
                }
                doubts.add(folder, reason);
                add(folder, name, null, reason);
            }
            if (children.isEmpty()) {
                doubts.addHollow(folder, name, "the folder is empty", outputs);
            }
            // Backwards, so that each is let go of once it is an item: one folder may hold millions.
            children.sort(Comparator.reverseOrder());
            while (!children.isEmpty()) {
                Path child = children.remove(children.size() - 1);
                String file = child.toString();
                visit(folder.resolve(child), file, name.isEmpty() ? file : name + "/" + file);
            }
            ancestors.remove(real);
        }

        private void visit(Path path, String file, String name) {
            BasicFileAttributes attributes = null;
            String problem = null;
            try {
                attributes = Files.readAttributes(path, BasicFileAttributes.class);
            } catch (IOException e) {
                problem = Files.isSymbolicLink(path) ? "is a link that leads nowhere" : Reasons.withoutFile(e);
                doubts.addHollow(path, name, problem, outputs);
            }
            if (attributes != null && attributes.isDirectory()) {
                if (!PictureFiles.isSystemFolder(file) && (glob == null || ancestors.size() < glob.depth())) {
                    enter(path, name);
                }
            } else if (glob == null || glob.matches(name.substring(prefixLength))) {
                Optional<Format> format = attributes == null || attributes.isRegularFile()
                        ? PictureFiles.formatOf(path, file)
                        : Optional.empty();
                if (format.isPresent() && selection.takes(format.get(), glob == null ? "" : input.text())) {
                    add(path, name, attributes, problem);
                } else {
                    passedOver.add(path.toString(), file, format);
                }
            }
        }

        void add(Path file, String name, @Nullable BasicFileAttributes attributes, @Nullable String problem) {
            long location = locationOf(file);
            long stamp = Fingerprint.of(location, name);
            if (attributes != null) {
                stamp = Fingerprint.of(stamp, attributes);
                out.protect(file, attributes);
            }
            // Such a path opens here, but no longer does once it has been text, as it must be to name an output.
            boolean garbled = name.indexOf(0xfffd) >= 0 && !new File(file.toString()).exists();
            String reason = garbled
                    ? "its name is not valid " + System.getProperty("sun.jnu.encoding")
                            + "; rename it, for example with convmv"
                    : problem;
            addItem(input, new Item(Source.of(file).named(name), input.group(), location, stamp, outputs, reason));
        }
    }
}
