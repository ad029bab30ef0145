package io.renderfarm.client.job.source;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.journal.Fingerprint;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.request.Base;
import io.renderfarm.client.job.request.Input;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.request.PictureFiles;
import io.renderfarm.client.job.request.Selection;
import io.renderfarm.client.store.bucket.BucketException;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.ObjectStore;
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

/** Finds the sources that {@code s3://} names: an object, a folder or a glob. It reads listings, and no object. */
final class BucketSearch {
    /** Names with no extension that often lie among pictures. */
    private static final Pattern NO_PICTURE = Pattern.compile(
            "(?i)README|LICEN[CS]E|COPYING|NOTICE|AUTHORS|CHANGELOG|MANIFEST|VERSION|(Make|Docker)file|\\w+SUMS|_SUCCESS");

    private final Sources sources;
    private final OutFolder out;
    private final Base base;
    private final Selection selection;
    private final Map<String, ObjectStates> states = new HashMap<>();

    BucketSearch(Sources sources, Base base, Selection selection) {
        this.sources = sources;
        this.out = sources.out();
        this.base = base;
        this.selection = selection;
    }

    /** Throws IllegalArgumentException, with a message for users, if the job cannot go on. */
    void add(Input input, List<OutputSpec> outputs) {
        BucketKey named = BucketKey.parse(input.text());
        Search search = new Search(input, outputs);
        try {
            search.of(named);
        } catch (BucketException e) {
            if (!input.listed() || e.concernsAll() || isFolder(named)) {
                throw new IllegalArgumentException(named + ": " + e.getMessage(), e);
            }
            search.missing(named, Reasons.of(e));
        }
    }

    private static boolean isFolder(BucketKey named) {
        return named.key().equals(named.prefix());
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

        void of(BucketKey named) throws BucketException {
            ObjectStore store = out.buckets().store();
            ObjectStates.State state = isFolder(named)
                    ? null
                    : states.computeIfAbsent(named.bucket(), bucket -> new ObjectStates(store))
                            .of(named)
                            .orElse(null);
            // An empty object may be the mark that some tools leave for a folder.
            if (state == null || state.size() == 0) {
                list(store, named.with(named.prefix()), null);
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
                Optional<Glob> glob = Glob.of(named.key());
                if (glob.isPresent()) {
                    list(store, named.with(glob.get().folder()), glob.get());
                }
                if (taken == 0) {
                    throw new IllegalArgumentException(named + ": no such object or folder"
                            + (glob.isPresent() ? ", and no picture matches it as a pattern" : ""));
                }
            }
        }

        void missing(BucketKey object, String reason) {
            sources.doubts().add(object.toString(), reason);
            take(object, nameOf(object, false), null, reason);
        }

        private void list(ObjectStore store, BucketKey folder, @Nullable Glob glob) throws BucketException {
            BucketKey inside = out.key().filter(folder::holds).orElse(null);
            if (out.key().map(key -> key.with(key.prefix())).equals(Optional.of(folder))) {
                throw out.isInputToo();
            }
            store.pages(folder, glob != null && glob.depth() == 1, page -> {
                for (ObjectStore.Listed each : page.objects()) {
                    BucketKey object = folder.with(each.key());
                    String path = each.key().substring(folder.key().length());
                    listed++;
                    noteOtherOuts(folder, path);
                    if ((inside == null || !inside.holds(object))
                            && !isMark(object, each.size())
                            && !inSystemFolder(path)
                            && (glob == null || glob.matches(path))
                            && isWanted(object, glob)) {
                        if (isOutputOfAnotherJob(path, each.size())) {
                            sources.passedOver().addOutput(object.toString());
                        } else {
                            take(object, nameOf(folder, true) + "/" + path, ObjectStates.of(each), null);
                        }
                    }
                }
                sources.saw(page.objects().size());
            });
        }

        /**
         * Keys come in order, so a folder's state folder is seen before nearly all of its files. A name that would come
         * before it has the folder asked at once.
         */
        private void noteOtherOuts(BucketKey folder, String path) {
            for (int end = path.indexOf('/') + 1; end > 0; end = path.indexOf('/', end) + 1) {
                if (path.substring(end).compareTo(StateFolder.NAME + "0") < 0) {
                    otherOuts.computeIfAbsent(
                            path.substring(0, end),
                            start -> new OtherJobsOutputs(out.buckets().at(folder.resolve(start))));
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
        private boolean isWanted(BucketKey object, @Nullable Glob glob) {
            String name = object.name();
            Optional<Format> format = name.startsWith("._") ? Optional.empty() : PictureFiles.named(name);
            if ((!name.contains(".") && !NO_PICTURE.matcher(name).matches())
                    || (format.isPresent() && selection.takes(format.get(), glob == null ? "" : input.text()))) {
                return true;
            }
            sources.passedOver().add(object.toString(), name, format);
            return false;
        }

        private String nameOf(BucketKey named, boolean isFolder) {
            return input.name() != null ? input.name() : base.nameOf(named).orElse(isFolder ? "" : named.name());
        }

        /** A key is any text, so one that no path could hold is an error of its own, and never leads anywhere. */
        private void take(BucketKey object, String path, ObjectStates.@Nullable State state, @Nullable String problem) {
            List<String> parts = Stream.of(path.split("/", -1))
                    .filter(part -> !part.isEmpty())
                    .toList();
            boolean unfit = parts.stream().anyMatch(BucketSearch::isUnfit);
            String name = parts.stream()
                    .map(part -> isUnfit(part) ? part.replaceAll("[.\\\\\\x00]", "_") : part)
                    .collect(Collectors.joining("/"));
            long location = Fingerprint.of(object.toString());
            out.protect(object);
            taken++;
            long stamp = Fingerprint.of(Fingerprint.of(location, name), state == null ? -1 : state.change());
            sources.take(
                    input,
                    Source.of(object.toUri()).named(name),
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

    /** Consoles mark a folder with a key that ends in a slash, and other tools with an empty object. */
    private static boolean isMark(BucketKey object, long size) {
        String name = object.name();
        return name.isEmpty() || (size == 0 && (!name.contains(".") || name.endsWith("_$folder$")));
    }

    private static boolean inSystemFolder(String path) {
        String[] parts = path.split("/", -1);
        return Arrays.stream(parts, 0, parts.length - 1).anyMatch(PictureFiles::isSystemFolder);
    }
}
