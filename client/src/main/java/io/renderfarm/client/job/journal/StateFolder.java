package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.store.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One shard's part of {@code OUT/.renderfarm}. Nothing is created until it is locked. */
public final class StateFolder implements Closeable {
    public static final String NAME = ".renderfarm";
    private static final long TURN_POLL_MILLIS = 20;

    private final Location out;
    private final Shard shard;
    private @Nullable Closeable lock;

    public StateFolder(Location out, Shard shard) {
        this.out = out;
        this.shard = shard;
    }

    public Location out() {
        return out;
    }

    public Shard shard() {
        return shard;
    }

    Location folder() {
        return out.resolve(NAME);
    }

    public boolean exists() throws IOException {
        return !folder().list().isEmpty();
    }

    /** Whether OUT takes {@code a.jpg} and {@code A.JPG} for one file. Once this folder exists, its own name shows that. */
    public boolean ignoresCase() throws IOException {
        // Asked first, as another shard may make the folder at any moment.
        boolean existed = exists();
        return !out.resolve(NAME.toUpperCase(Locale.ROOT)).list().isEmpty() || (!existed && out.ignoresCase());
    }

    /** A file of this shard's, such as {@code failures-2-of-4.csv}. */
    public Location file(String name, String extension) {
        return folder().resolve(name + shard.suffix() + extension);
    }

    /** The files of this name that exist, of any shard and of the whole job. */
    public List<Location> filesOfAllShards(String name, String extension) throws IOException {
        Pattern names = Pattern.compile(Pattern.quote(name) + "(-\\d+-of-\\d+)?" + Pattern.quote(extension));
        return folder().list().stream()
                .filter(each -> names.matcher(each).matches())
                .sorted()
                .map(folder()::resolve)
                .toList();
    }

    /** Waits until no other shard is changing a file that all of them share, and keeps them out until it is closed. */
    public Closeable takeTurn() throws IOException, InterruptedException {
        Location turn = common("manifest-lock");
        Optional<Closeable> taken = turn.lock();
        while (taken.isEmpty()) {
            Thread.sleep(TURN_POLL_MILLIS);
            taken = turn.lock();
        }
        return taken.get();
    }

    /**
     * Fails if OUT is no longer the folder that was locked. Outputs would then go to a new folder of its name, and their
     * lines to the journal in the old one.
     */
    public void requireInPlace() throws IOException {
        Optional<Path> lockFile = file("lock", "").file();
        if (lockFile.isPresent() && !Files.exists(lockFile.get())) {
            throw new IOException(
                    out
                            + " was moved, deleted or unmounted while the job ran; put it back, or run the job again to make it anew");
        }
    }

    /** A file that all shards share. */
    public Location common(String name) {
        return folder().resolve(name);
    }

    /** The folder for drafts. */
    public Location scratch() {
        return file("tmp", "");
    }

    /**
     * Takes the folder for this process, unless it has already, and deletes the drafts of earlier runs.
     *
     * @throws OutInUseException if another job holds it
     * @throws IOException if OUT cannot be written
     */
    public void lock() throws IOException {
        if (lock != null) {
            return;
        }
        try {
            lock = file("lock", "").lock().orElse(null);
        } catch (IOException e) {
            throw new IOException("cannot write in " + out + ": " + Reasons.withoutFile(e), e);
        }
        if (lock == null) {
            String job = runningJob();
            throw new OutInUseException(
                    "another job is running in " + out + (shard.count() > 1 ? " as this shard" : "")
                            + (job == null ? "" : " (job " + job + ")")
                            + "; wait for it, cancel it, or choose another folder",
                    job);
        }
        scratch().delete();
    }

    private @Nullable String runningJob() {
        try (InputStream in = unfinished().read()) {
            return new String(in.readAllBytes(), UTF_8).strip();
        } catch (IOException notBegunYet) {
            return null;
        }
    }

    /** Whether a picture may kill the process: the last run died, or found such a picture. */
    public boolean isSuspect() throws IOException {
        return unfinished().stat().isPresent();
    }

    /** When the oldest run of any shard began that has not ended, in microseconds since 1970 by OUT's own clock. */
    OptionalLong earliestUnfinishedStart() throws IOException {
        LongStream.Builder starts = LongStream.builder();
        for (Location mark : filesOfAllShards("unfinished", "")) {
            mark.stat().ifPresent(stamp -> starts.add(stamp.modified()));
        }
        return starts.build().min();
    }

    /** Marks the start of rendering. If the process dies, the mark stays. */
    public void markRunning(String job) throws IOException {
        markSound();
        try (OutputStream mark = unfinished().append()) {
            mark.write((job + "\n").getBytes(UTF_8));
        }
    }

    /** Takes the mark away. */
    public void markSound() throws IOException {
        unfinished().delete();
    }

    private Location unfinished() {
        return file("unfinished", "");
    }

    @Override
    public void close() throws IOException {
        if (lock != null) {
            try {
                scratch().delete();
            } catch (IOException e) {
                LoggerFactory.getLogger(StateFolder.class).debug("left for the next run: {}", Reasons.of(e));
            }
            lock.close();
            lock = null;
        }
    }
}
