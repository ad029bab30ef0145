package io.renderfarm.client.tracker;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Status;
import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.farm.Farm;
import io.renderfarm.client.store.lookup.Stores;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The images of one tracker and their status. Nothing of a user's, and nothing remote, is called under its lock.
 * Wherever an ID is null, every group is meant.
 */
final class ImageTable implements Farm.Job {
    /** Runs what users chain to futures, which may block, so it has as many threads as that takes. */
    private static final Executor COMPLETIONS = Executors.newCachedThreadPool(Threads.factory("future"));

    private static final class Group {
        final GroupCounts counts = new GroupCounts();
        final Set<TrackedImage> members = new LinkedHashSet<>();
    }

    final String job;
    final Engine engine;
    final Stores stores = new Stores();
    final Listeners listeners = new Listeners();

    private final boolean forgetCompleted;
    private final ErrorLog errorLog;
    private final NavigableMap<Integer, Group> groups = new TreeMap<>();
    private final NavigableMap<Integer, List<TrackedImage>> unstarted = new TreeMap<>();

    /** For removing. An image that has an owner is never removed, and is forgotten once it has ended. */
    private final Map<Source, List<TrackedImage>> bySource = new HashMap<>();

    private final GroupCounts all = new GroupCounts();
    private boolean ended;

    ImageTable(String job, Engine engine, boolean forgetCompleted, ErrorLog errorLog) {
        this.job = job;
        this.engine = engine;
        this.forgetCompleted = forgetCompleted;
        this.errorLog = errorLog;
    }

    synchronized void add(TrackedImage image) {
        if (ended) {
            throw new IllegalStateException("the tracker is closed");
        }
        Group group = groups.computeIfAbsent(image.id(), id -> new Group());
        group.members.add(image);
        group.counts.add(0, 1);
        all.add(0, 1);
        unstarted.computeIfAbsent(image.id(), id -> new ArrayList<>()).add(image);
        if (image.owner == null) {
            bySource.computeIfAbsent(image.source(), source -> new ArrayList<>(1))
                    .add(image);
        }
    }

    /** Marks the images that had not started as LOADING, and returns their tasks, lower IDs first. */
    synchronized List<ImageTask> start(@Nullable Integer id) {
        List<ImageTask> started = new ArrayList<>();
        Map<Integer, List<TrackedImage>> chosen = select(unstarted, id);
        for (List<TrackedImage> images : chosen.values()) {
            for (TrackedImage image : images) {
                if (!image.removed) {
                    image.task = new ImageTask(image, this);
                    started.add(image.task);
                    change(image, Status.LOADING);
                }
            }
        }
        chosen.clear();
        return started;
    }

    /** The task of every image that has not finished, whether it had started or not. */
    synchronized List<ImageTask> unfinished(@Nullable Integer id) {
        start(id);
        return members(id).map(image -> image.task).filter(Objects::nonNull).toList();
    }

    /** Stops tracking the matching images of a source, and returns the tasks that must be cancelled. */
    synchronized List<ImageTask> remove(Source source, Predicate<TrackedImage> matches) {
        List<ImageTask> loading = new ArrayList<>();
        for (TrackedImage image : bySource.getOrDefault(source, List.of()).stream()
                .filter(matches)
                .toList()) {
            Group group = forget(image);
            image.removed = true;
            group.counts.add(image.status, -1);
            all.add(image.status, -1);
            settle(group);
            if (group.counts.counts().total() == 0) {
                groups.remove(image.id());
                unstarted.remove(image.id());
            }
            if (image.task != null) {
                loading.add(image.task);
            }
        }
        return loading;
    }

    private Group forget(TrackedImage image) {
        if (image.owner == null) {
            bySource.computeIfPresent(
                    image.source(), (source, images) -> images.remove(image) && images.isEmpty() ? null : images);
        }
        Group group = requireNonNull(groups.get(image.id()));
        group.members.remove(image);
        return group;
    }

    synchronized void completed(TrackedImage image, ImageResult result) {
        if (image.status == Status.LOADING) {
            image.result = result;
            end(image, Status.COMPLETE, listener -> listener.completed(image, result));
            if (forgetCompleted && !image.removed && image.owner == null) {
                forget(image);
            }
        }
    }

    synchronized void errored(TrackedImage image, ImageError error) {
        if (image.status == Status.LOADING) {
            image.error = error;
            errorLog.add(error);
            end(image, Status.ERRORED, listener -> listener.errored(image, error));
        }
    }

    synchronized void aborted(TrackedImage image) {
        if (image.status == Status.LOADING) {
            end(image, Status.ABORTED, listener -> listener.aborted(image));
        }
    }

    @Override
    public IOException unavailable(String reason) {
        return new FarmUnavailableException(reason);
    }

    /** Aborts every image that has not finished, and takes no more. */
    @Override
    public synchronized void broken() {
        ended = true;
        start(null);
        members(null).toList().forEach(this::aborted);
    }

    private void end(TrackedImage image, int status, Consumer<ImageListener> news) {
        image.task = null;
        change(image, status);
        if (image.owner != null) {
            news.accept(image.owner);
            // Its owner keeps the account, of what may be millions of errors and groups.
            if (forget(image).members.isEmpty()) {
                groups.remove(image.id());
            }
        }
        listeners.end(news);
        CompletableFuture<ImageResult> future = image.future;
        if (future != null) {
            COMPLETIONS.execute(() -> resolve(future, image));
        }
    }

    private void change(TrackedImage image, int status) {
        int before = image.status;
        image.status = status;
        if (!image.removed) {
            Group group = requireNonNull(groups.get(image.id()));
            group.counts.move(before, status);
            all.move(before, status);
            settle(group);
        }
    }

    private void settle(Group group) {
        group.counts.settle(COMPLETIONS);
        all.settle(COMPLETIONS);
    }

    synchronized CompletableFuture<ImageResult> future(TrackedImage image) {
        if (image.future == null) {
            image.future = new CompletableFuture<>();
            if (image.status != Status.LOADING) {
                resolve(image.future, image);
            }
        }
        return image.future;
    }

    private static void resolve(CompletableFuture<ImageResult> future, TrackedImage image) {
        ImageError error = image.error;
        if (image.result != null) {
            future.complete(image.result);
        } else if (error != null) {
            future.completeExceptionally(new ImageFailedException(error));
        } else {
            future.cancel(false);
        }
    }

    /** Completes once none of the images is loading. */
    synchronized CompletableFuture<Counts> atRest(@Nullable Integer id) {
        return live(id).atRest();
    }

    synchronized Counts counts(@Nullable Integer id) {
        return live(id).counts();
    }

    private GroupCounts live(@Nullable Integer id) {
        return id == null ? all : Objects.requireNonNullElseGet(groups.get(id), Group::new).counts;
    }

    /** At most {@code limit} groups by rising ID; of more, the first unfinished ones. */
    synchronized List<Tally> groups(int limit) {
        return groups.entrySet().stream()
                .filter(group -> groups.size() <= limit
                        || !group.getValue().counts.counts().finished())
                .limit(limit)
                .map(group -> group.getValue().counts.counts().toTally(group.getKey()))
                .toList();
    }

    synchronized List<ImageError> errors(@Nullable Integer id) {
        return members(id).map(image -> image.error).filter(Objects::nonNull).toList();
    }

    private Stream<TrackedImage> members(@Nullable Integer id) {
        return select(groups, id).values().stream().flatMap(group -> group.members.stream());
    }

    private static <V> Map<Integer, V> select(NavigableMap<Integer, V> byId, @Nullable Integer id) {
        return id == null ? byId : byId.subMap(id, true, id, true);
    }
}
