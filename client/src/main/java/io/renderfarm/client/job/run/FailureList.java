package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.out.Asker;
import io.renderfarm.client.job.source.FailedSource;
import io.renderfarm.client.job.source.FoundSource;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.text.Urls;
import io.renderfarm.client.tracker.Source;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the lists of errored sources, which {@code --list} takes back. Each shard has one. A run that comes to its end
 * takes the sources that it has dealt with out of all of them, and puts its own failures in its own.
 */
final class FailureList {
    private final PlannedRun run;
    private final StateFolder state;
    private @Nullable LongMap namesInRun;

    FailureList(PlannedRun run) {
        this.run = run;
        this.state = run.state();
    }

    /**
     * Returns the shard's list, if a file or URL has failed.
     *
     * @param failures in the order of their names. They may be millions, so they are never all held.
     */
    Optional<Location> update(List<Failure> failures) throws IOException, InterruptedException {
        Location own = state.file("failures", ".csv");
        // A store without file modes may be public, so there the secrets are hidden.
        boolean withSecrets = own.file().isPresent();
        Supplier<Stream<FailedSource>> failed = () -> failures.stream()
                .filter(failure -> isListed(failure.item().found().source()))
                .map(failure -> rowOf(failure, withSecrets));
        boolean any = failed.get().findAny().isPresent();
        List<Location> lists = state.filesOfAllShards("failures", ".csv");
        if (!any && lists.isEmpty()) {
            return Optional.empty();
        }
        try (Closeable turn = state.takeTurn()) {
            for (Location other : lists) {
                if (!other.equals(own)) {
                    shorten(other);
                }
            }
            List<FailedSource> notRetried = new ArrayList<>();
            if (run.sources().narrowedBy().isPresent()) {
                readWhatIsLeft(own, notRetried);
            }
            write(own, () -> Stream.concat(failed.get(), notRetried.stream()));
        }
        return any ? Optional.of(own) : Optional.empty();
    }

    private void shorten(Location list) throws IOException {
        List<FailedSource> left = new ArrayList<>();
        if (readWhatIsLeft(list, left)) {
            write(list, left::stream);
        }
    }

    /** Collects the rows that this run has not dealt with, and returns whether there were others. */
    private boolean readWhatIsLeft(Location list, List<FailedSource> left) throws IOException {
        AtomicBoolean anyDealtWith = new AtomicBoolean();
        try {
            FailedSource.readAll(list, row -> {
                if (isDealtWith(row)) {
                    anyDealtWith.set(true);
                } else {
                    left.add(row);
                }
            });
        } catch (NoSuchFileException | IllegalArgumentException goneOrEdited) {
            return false;
        }
        return anyDealtWith.get();
    }

    /** A run that searched for the job's sources has also dealt with those that are no longer there. */
    private boolean isDealtWith(FailedSource row) {
        if (run.sources().narrowedBy().isEmpty() && isOfThisJob(row)) {
            return state.shard().holds(row.name());
        }
        if (namesInRun == null) {
            LongMap names = new LongMap(run.plan().items().size());
            run.plan()
                    .items()
                    .forEach(item -> names.add(Fingerprint.of(item.found().name())));
            namesInRun = names;
        }
        return namesInRun.contains(Fingerprint.of(row.name()));
    }

    private boolean isOfThisJob(FailedSource row) {
        return row.asker() == Asker.UNKNOWN || run.sources().askers().containsKey(row.asker());
    }

    /** A list with a URL that may hold a secret is for its owner alone. */
    private void write(Location list, Supplier<Stream<FailedSource>> rows) throws IOException {
        if (rows.get().findAny().isEmpty()) {
            list.delete();
            return;
        }
        boolean withFocus = rows.get().anyMatch(row -> !row.focus().isEmpty());
        boolean isPrivate = rows.get()
                .map(FailedSource::source)
                .anyMatch(source -> Urls.isUrl(source) && (source.contains("?") || Secrets.holds(source)));
        state.scratch().draft("failures.csv").publish(list, new NewFile.Content() {
            @Override
            public void writeTo(OutputStream out) throws IOException {
                FailedSource.writeAll(() -> rows.get().iterator(), withFocus, out);
            }

            @Override
            public boolean isPrivate() {
                return isPrivate;
            }
        });
    }

    private static boolean isListed(Source source) {
        return source.path().isPresent() || source.url().isPresent();
    }

    private static FailedSource rowOf(Failure failure, boolean withSecrets) {
        FoundSource found = failure.item().found();
        String source = found.source()
                .path()
                .map(path -> path.toAbsolutePath().toString())
                .or(() -> found.source().url().map(URI::toString).filter(url -> withSecrets && Secrets.holds(url)))
                .orElseGet(found::origin);
        return new FailedSource(
                source,
                Integer.toString(found.group()),
                found.name(),
                Printable.of(failure.reason()),
                found.part().focus(),
                found.asker());
    }
}
