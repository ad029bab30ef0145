package io.renderfarm.client.job.source;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.request.Base;
import io.renderfarm.client.job.request.Input;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.request.PictureFiles;
import io.renderfarm.client.job.request.Selection;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.SameFiles;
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
                sources.doubts().add(path.toString(), Reasons.withoutFile(e));
                walk.add(path, nameOf(path, input, false), null, Reasons.withoutFile(e));
                return;
            }
            Glob glob = Glob.of(input.text())
                    .orElseThrow(() -> new IllegalArgumentException(path + ": " + Reasons.withoutFile(e)));
            Path folder = input.folder().resolve(glob.folder());
            int before = sources.found().size();
            if (Files.isDirectory(folder)) {
                new Walk(input, outputs, glob).start(folder, nameOf(folder, input, true));
            }
            if (sources.found().size() == before) {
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

    /** As {@link OutFolder#placeOf}, but each folder is looked up once. */
    private long locationOf(Path file) {
        String path = file.toString();
        int name = path.lastIndexOf(File.separatorChar) + 1;
        if (folderLocations.size() > MOST_REMEMBERED_FOLDERS) {
            folderLocations.clear();
        }
        long folder = folderLocations.computeIfAbsent(path.substring(0, name), text -> out.placeOfFolderOf(file));
        return Fingerprint.of(folder, path.substring(name));
    }

    /** What a folder has shown, from the least sign that its disk is there to the best. */
    private enum Content {
        HIDDEN_FILES_AT_MOST,
        OTHER_FILES,
        PICTURES
    }

    /** The search of one INPUT. It follows links, but never into a folder that it is already inside. */
    private final class Walk {
        private final Input input;
        private final List<OutputSpec> outputs;
        private final @Nullable Glob glob;
        private final Set<Path> ancestors = new HashSet<>();

        /** The OUTs of other jobs that the walk is inside, by the length of what their files' names start with. */
        private final Map<Integer, OtherJobsOutputs> otherOuts = new HashMap<>();

        private int prefixLength;

        Walk(Input input, List<OutputSpec> outputs, @Nullable Glob glob) {
            this.input = input;
            this.outputs = outputs;
            this.glob = glob;
        }

        void start(Path folder, String name) {
            if (out.isAt(folder.toAbsolutePath())) {
                throw out.isInputToo();
            }
            prefixLength = name.isEmpty() ? 0 : name.length() + 1;
            int before = sources.found().size();
            enter(folder, name);
            if (sources.found().size() == before) {
                sources.doubts().add(folder.toString(), "the folder has no pictures");
            }
        }

        private Content enter(Path folder, String name) {
            Path real = SameFiles.real(folder);
            if (out.isAt(real) || !ancestors.add(real)) {
                return Content.PICTURES;
            }
            List<Path> children = list(folder, name);
            if (ancestors.size() > 1
                    && children.contains(folder.resolve(StateFolder.NAME).getFileName())) {
                otherOuts.put(name.length() + 1, new OtherJobsOutputs(new FileLocation(folder)));
            }
            // Backwards, so that each is let go of once it is a source: one folder may hold millions.
            children.sort(Comparator.reverseOrder());
            Content best = Content.HIDDEN_FILES_AT_MOST;
            while (!children.isEmpty()) {
                Path child = children.remove(children.size() - 1);
                String file = child.toString();
                Content shown = visit(folder.resolve(child), file, name.isEmpty() ? file : name + "/" + file);
                best = shown.compareTo(best) > 0 ? shown : best;
            }
            if (best != Content.PICTURES) {
                boolean empty = best == Content.HIDDEN_FILES_AT_MOST;
                String reason = empty ? "the folder is empty" : "the folder has no pictures left";
                sources.doubts().addFolder(folder, name, new SourceDoubts.Doubt(reason, empty), outputs);
            }
            otherOuts.remove(name.length() + 1);
            ancestors.remove(real);
            return best;
        }

        private List<Path> list(Path folder, String name) {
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
                sources.doubts().add(folder.toString(), reason);
                add(folder, name, null, reason);
            }
            return children;
        }

        private Content visit(Path path, String file, String name) {
            BasicFileAttributes attributes = null;
            String problem = null;
            try {
                attributes = Files.readAttributes(path, BasicFileAttributes.class);
            } catch (IOException e) {
                problem = Files.isSymbolicLink(path) ? "is a link that leads nowhere" : Reasons.withoutFile(e);
                sources.doubts().addFolder(path, name, new SourceDoubts.Doubt(problem, true), outputs);
            }
            if (attributes != null && attributes.isDirectory()) {
                boolean searched =
                        !PictureFiles.isSystemFolder(file) && (glob == null || ancestors.size() < glob.depth());
                return searched ? enter(path, name) : Content.HIDDEN_FILES_AT_MOST;
            }
            boolean picture = (glob == null || glob.matches(name.substring(prefixLength)))
                    ? consider(path, name, attributes, problem)
                    : PictureFiles.named(file).isPresent();
            return picture
                    ? Content.PICTURES
                    : file.startsWith(".") ? Content.HIDDEN_FILES_AT_MOST : Content.OTHER_FILES;
        }

        /** Takes a file or passes it over, and returns whether it is a picture. */
        private boolean consider(
                Path path, String name, @Nullable BasicFileAttributes attributes, @Nullable String problem) {
            String file = String.valueOf(path.getFileName());
            Optional<Format> format = attributes == null || attributes.isRegularFile()
                    ? PictureFiles.formatOf(path, file)
                    : Optional.empty();
            if (attributes != null && isOutputOfAnotherJob(name, attributes.size())) {
                sources.passedOver().addOutput(path.toString());
            } else if (format.isPresent() && selection.takes(format.get(), glob == null ? "" : input.text())) {
                add(path, name, attributes, problem);
            } else {
                sources.passedOver().add(path.toString(), file, format);
                if (format.isEmpty()) {
                    sources.doubts().addUnrecognised(name);
                }
            }
            return format.isPresent();
        }

        private boolean isOutputOfAnotherJob(String name, long size) {
            return !otherOuts.isEmpty()
                    && otherOuts.entrySet().stream()
                            .anyMatch(other -> other.getValue().contains(name.substring(other.getKey()), size));
        }

        void add(Path file, String name, @Nullable BasicFileAttributes attributes, @Nullable String problem) {
            long location = locationOf(file);
            long placeAndName = Fingerprint.of(location, name);
            if (attributes != null) {
                out.protect(file, attributes);
            }
            // Such a path opens here, but no longer does once it has been text, as it must be to name an output.
            boolean garbled = name.indexOf(0xfffd) >= 0 && !new File(file.toString()).exists();
            String reason = garbled
                    ? "its name is not valid " + System.getProperty("sun.jnu.encoding")
                            + "; rename it, for example with convmv"
                    : problem;
            SourceState state = attributes == null
                    ? SourceState.unseen(placeAndName)
                    : SourceState.ofFile(placeAndName, attributes);
            sources.take(input, Source.of(file).named(name), location, state, outputs, reason);
        }
    }
}
