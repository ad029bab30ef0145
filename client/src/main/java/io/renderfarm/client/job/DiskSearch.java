package io.renderfarm.client.job;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.tracker.Source;
import java.io.File;
import java.io.IOException;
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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the sources that a file, folder or glob on a disk stands for. */
final class DiskSearch {
    private static final int MOST_REMEMBERED_FOLDERS = 10_000;

    private final Sources sources;
    private final OutFolder out;
    private final Base base;
    private final Selection selection;
    private final Map<String, Long> folderLocations = new HashMap<>();

    DiskSearch(Sources sources, OutFolder out, Base base, Selection selection) {
        this.sources = sources;
        this.out = out;
        this.base = base;
        this.selection = selection;
    }

    /** An INPUT's path, as it is spelled on this disk. */
    static Path pathOf(Input input) {
        Path folder = input.folder();
        return folder.resolve(Spellings.find(input.text(), text -> Files.exists(folder.resolve(text)))
                .orElse(input.text()));
    }

    /** Throws IllegalArgumentException with a message for users. */
    void add(Path path, Input input, List<OutputSpec> outputs) {
        Walk walk = new Walk(input, outputs, null);
        BasicFileAttributes attributes;
        try {
            attributes = Files.readAttributes(path, BasicFileAttributes.class);
        } catch (IOException e) {
            if (input.listed()) {
                sources.doubts().add(path, Reasons.withoutFile(e));
                walk.add(path, nameOf(path, input, false), null, Reasons.withoutFile(e));
                return;
            }
            Glob glob = Glob.of(input.text())
                    .orElseThrow(() -> new IllegalArgumentException(path + ": " + Reasons.withoutFile(e)));
            Path folder = input.folder().resolve(glob.folder());
            int before = sources.items().size();
            if (Files.isDirectory(folder)) {
                new Walk(input, outputs, glob).start(folder, nameOf(folder, input, true));
            }
            if (sources.items().size() == before) {
                throw new IllegalArgumentException(path + ": no such file, and no picture matches it as a pattern", e);
            }
            return;
        }
        if (attributes.isDirectory()) {
            walk.start(path, nameOf(path, input, true));
        } else {
            walk.add(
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
        long folder = folderLocations.computeIfAbsent(
                path.substring(0, name),
                text -> Fingerprint.of(
                        out.wayTo(OutFolder.real(file.resolveSibling(""))).toString()));
        return Fingerprint.of(folder, path.substring(name));
    }

    /** The search of one INPUT. It follows links, but never into a folder that it is already inside. */
    private final class Walk {
        private final Input input;
        private final List<OutputSpec> outputs;
        private final @Nullable Glob glob;
        private final Set<Path> ancestors = new HashSet<>();
        private int prefixLength;

        Walk(Input input, List<OutputSpec> outputs, @Nullable Glob glob) {
            this.input = input;
            this.outputs = outputs;
            this.glob = glob;
        }

        void start(Path folder, String name) {
            if (out.isAt(OutFolder.real(folder))) {
                throw out.isInputToo();
            }
            prefixLength = name.isEmpty() ? 0 : name.length() + 1;
            int before = sources.items().size();
            enter(folder, name);
            if (sources.items().size() == before) {
                sources.doubts().add(folder, "the folder has no pictures");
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
                    sources.saw(1);
                }
            } catch (IOException | DirectoryIteratorException e) {
                String reason = "the folder cannot be read: "
                        + (e instanceof IOException io ? Reasons.withoutFile(io) : e.getMessage());
                if (name.isEmpty()) {
                    throw new IllegalArgumentException(folder + ": " + reason, e);
                }
                sources.doubts().add(folder, reason);
                add(folder, name, null, reason);
            }
            if (children.isEmpty()) {
                sources.doubts().addHollow(folder, name, "the folder is empty", outputs);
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
                sources.doubts().addHollow(path, name, problem, outputs);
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
                    sources.passedOver().add(path.toString(), file, format);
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
            sources.addItem(
                    input, new Item(Source.of(file).named(name), input.group(), location, stamp, outputs, reason));
        }
    }
}
