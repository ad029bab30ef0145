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
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.StoreException;
import io.renderfarm.client.tracker.Source;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the sources in a remote store: a file, a folder or a glob. It reads listings, and no picture. */
final class RemoteSearch {
    /** Names with no extension that often lie among pictures. */
    private static final Pattern NO_PICTURE = Pattern.compile(
            "(?i)README|LICEN[CS]E|COPYING|NOTICE|AUTHORS|CHANGELOG|MANIFEST|VERSION|(Make|Docker)file|\\w+SUMS|_SUCCESS");

    private final Sources sources;
    private final OutFolder out;
    private final Base base;
    private final Selection selection;

    RemoteSearch(Sources sources, Base base, Selection selection) {
        this.sources = sources;
        this.out = sources.out();
        this.base = base;
        this.selection = selection;
    }

    /** Throws IllegalArgumentException, with a message for users, if the job cannot go on. */
    void add(Input input, List<OutputSpec> outputs) {
        RemoteLocation named = out.stores().remote(input.text());
        Search search = new Search(input, outputs);
        try {
            search.of(named);
        } catch (StoreException e) {
            if (!input.listed() || e.concernsAll() || isFolder(named)) {
                throw new IllegalArgumentException(named + ": " + e.getMessage(), e);
            }
            search.missing(named, Reasons.of(e));
        }
    }

    private static boolean isFolder(RemoteLocation named) {
        return named.path().isEmpty() || named.path().endsWith("/");
    }

    /** The search of one INPUT or row. */
    private final class Search {
        private final Input input;
        private final List<OutputSpec> outputs;

        /** The OUTs of other jobs that the listing is inside, by their paths with a slash at the end. */
        private final Map<String, OtherJobsOutputs> otherOuts = new HashMap<>();

        private int listed;
        private int taken;

        Search(Input input, List<OutputSpec> outputs) {
            this.input = input;
            this.outputs = outputs;
        }

        void of(RemoteLocation named) throws StoreException {
            RemoteLocation.State state = isFolder(named) ? null : named.lookUp().orElse(null);
            // An empty object may be the mark that some tools leave for a folder.
            if (state == null || state.size() == 0) {
                list(named.resolve(""), null);
            }
            if (listed > 0) {
                if (taken == 0) {
                    sources.doubts().add(named.toString(), "the folder has no pictures");
                }
            } else if (state != null) {
                take(named, nameOf(named, false), state, null);
            } else if (input.listed() && !isFolder(named)) {
                missing(named, "no such object");
            } else {
                Optional<Glob> glob = Glob.of(named.path());
                if (glob.isPresent()) {
                    list(named.at(glob.get().folder()), glob.get());
                }
                if (taken == 0) {
                    throw new IllegalArgumentException(named + ": no such object or folder"
                            + (glob.isPresent() ? ", and no picture matches it as a pattern" : ""));
                }
            }
        }

        void missing(RemoteLocation object, String reason) {
            sources.doubts().add(object.toString(), reason);
            take(object, nameOf(object, false), null, reason);
        }

        private void list(RemoteLocation folder, @Nullable Glob glob) throws StoreException {
            RemoteLocation outs = out.location() instanceof RemoteLocation remote ? remote.resolve("") : null;
            if (folder.equals(outs)) {
                throw out.isInputToo();
            }
            RemoteLocation outInside = outs != null && folder.pathOf(outs).isPresent() ? outs : null;
            folder.search(glob != null && glob.depth() == 1, page -> {
                for (RemoteLocation.Found found : page) {
                    listed++;
                    if (outInside == null || outInside.pathOf(found.file()).isEmpty()) {
                        consider(folder, found, glob);
                    }
                }
                sources.saw(page.size());
            });
        }

        private void consider(RemoteLocation folder, RemoteLocation.Found found, @Nullable Glob glob) {
            String path = folder.pathOf(found.file()).orElseThrow();
            if (found.isFolderMark()) {
                return;
            }
            noteOtherOuts(folder, path);
            if (inSystemFolder(path) || (glob != null && !glob.matches(path)) || !isWanted(found.file(), glob)) {
                return;
            } else if (isOutputOfAnotherJob(path, found.state().size())) {
                sources.passedOver().addOutput(found.file().toString());
            } else {
                take(found.file(), nameOf(folder, true) + "/" + path, found.state(), null);
            }
        }

        /**
         * Keys come in order, so a folder's state folder is seen before nearly all of its files. A name that would come
         * before it has the folder asked at once.
         */
        private void noteOtherOuts(RemoteLocation folder, String path) {
            for (int end = path.indexOf('/') + 1; end > 0; end = path.indexOf('/', end) + 1) {
                if (path.substring(end).compareTo(StateFolder.NAME + "0") < 0) {
                    otherOuts.computeIfAbsent(
                            path.substring(0, end), start -> new OtherJobsOutputs(folder.resolve(start)));
                }
            }
        }

        private boolean isOutputOfAnotherJob(String path, long size) {
            otherOuts.keySet().removeIf(start -> !path.startsWith(start));
            return otherOuts.entrySet().stream()
                    .anyMatch(other -> other.getValue()
                            .contains(path.substring(other.getKey().length()), size));
        }

        /** To look into an object would cost a request on every run, so one with no extension is left to a worker. */
        private boolean isWanted(RemoteLocation object, @Nullable Glob glob) {
            String name = lastName(object);
            Optional<Format> format = name.startsWith("._") ? Optional.empty() : PictureFiles.named(name);
            if ((!name.contains(".") && !NO_PICTURE.matcher(name).matches())
                    || (format.isPresent() && selection.takes(format.get(), glob == null ? "" : input.text()))) {
                return true;
            }
            sources.passedOver().add(object.toString(), name, format);
            return false;
        }

        private String nameOf(RemoteLocation named, boolean isFolder) {
            return input.name() != null ? input.name() : base.nameOf(named).orElse(isFolder ? "" : lastName(named));
        }

        /** A key is any text, so one that no path could hold is an error of its own, and never leads anywhere. */
        private void take(
                RemoteLocation object, String path, RemoteLocation.@Nullable State state, @Nullable String problem) {
            List<String> parts = Stream.of(path.split("/", -1))
                    .filter(part -> !part.isEmpty())
                    .toList();
            boolean unfit = parts.stream().anyMatch(RemoteSearch::isUnfit);
            String name = parts.stream()
                    .map(part -> isUnfit(part) ? part.replaceAll("[.\\\\\\x00]", "_") : part)
                    .collect(Collectors.joining("/"));
            long location = out.placeOf(object);
            out.protect(object);
            taken++;
            long stamp = Fingerprint.of(Fingerprint.of(location, name), state == null ? -1 : state.change());
            sources.take(
                    input,
                    Source.of(object.uri()).named(name),
                    location,
                    state == null
                            ? SourceState.unseen(stamp)
                            : new SourceState(stamp, state.size(), 0, state.version()),
                    outputs,
                    unfit ? "its key cannot name an output, as it has a NUL, or . or .. for a folder" : problem);
        }
    }

    private static boolean isUnfit(String part) {
        return part.equals(".") || part.equals("..") || part.contains("..\\") || part.indexOf(0) >= 0;
    }

    private static String lastName(RemoteLocation file) {
        return file.path().substring(file.path().lastIndexOf('/') + 1);
    }

    private static boolean inSystemFolder(String path) {
        String[] parts = path.split("/", -1);
        return Arrays.stream(parts, 0, parts.length - 1).anyMatch(PictureFiles::isSystemFolder);
    }
}
