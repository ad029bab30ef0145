package io.renderfarm.client.job.out;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.SameFiles;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code OUT/.renderfarm/replaced}: a folder for each run, with the files that were in its way. Only users delete them. */
public final class Backups {
    /** Where a run's folder keeps a file that was not in OUT, under its whole path. */
    public static final String OUTSIDE = "outside-out";

    /** What all runs have left there. */
    public record Total(Location folder, long files, long bytes) {}

    private final Location root;
    private final String job;
    private final Ticker clock;
    private @Nullable Location folder;
    private volatile boolean anyOutside;

    public Backups(StateFolder state, String job, Ticker clock) {
        this.root = state.common("replaced");
        this.job = job;
        this.clock = clock;
    }

    /** The file also stays where it is until an output takes its place, so its name is never missing. */
    void keep(String name, Location file) throws IOException {
        if (!isInside(name)) {
            anyOutside = true;
        }
        String path = isInside(name)
                ? name
                : OUTSIDE + "/"
                        + file.file()
                                .map(SameFiles::real)
                                .map(Path::toString)
                                .orElse(name)
                                .replaceAll(":/*", "/")
                                .replaceFirst("^/+", "");
        Location backup = runFolder().resolve(path);
        for (int copy = 2; backup.exists(); copy++) {
            backup = runFolder().resolve(path + "." + copy);
        }
        Path to = backup.file().orElse(null);
        if (to != null && isInside(name)) {
            makeFoldersLike(file.file().orElseThrow(), to, Path.of(name).getNameCount());
        }
        file.copyTo(backup);
    }

    /** A backup is as private as its file was, and copying the folders back leaves their rights as they were. */
    private static void makeFoldersLike(Path file, Path backup, int depth) throws IOException {
        NewFile.makeFolderOf(backup);
        for (int level = 0; level < depth; level++) {
            file = requireNonNull(file.getParent());
            backup = requireNonNull(backup.getParent());
            try {
                Set<PosixFilePermission> rights = new HashSet<>(Files.getPosixFilePermissions(file));
                rights.addAll(PosixFilePermissions.fromString("rwx------"));
                Files.setPosixFilePermissions(backup, rights);
            } catch (UnsupportedOperationException | FileSystemException diskWithoutRights) {
                return;
            }
        }
    }

    private static boolean isInside(String name) {
        return !name.startsWith("../") && !name.startsWith("/") && !name.contains("://");
    }

    private synchronized Location runFolder() {
        if (folder == null) {
            String time = DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT)
                    .format(Instant.ofEpochMilli(clock.epochMillis()).atZone(ZoneId.systemDefault()));
            folder = root.resolve(time + "-" + job);
        }
        return folder;
    }

    /** This run's folder, once it has needed one. */
    public synchronized Optional<Location> ofThisRun() {
        return Optional.ofNullable(folder);
    }

    /** Whether this run's folder has a file that did not come from OUT. */
    public boolean anyOutside() {
        return anyOutside;
    }

    public Total total() throws IOException {
        LongSummaryStatistics sizes = new LongSummaryStatistics();
        Path path = root.file().orElse(null);
        if (path == null) {
            root.listAll((name, stamp) -> sizes.accept(stamp.size()));
        } else if (Files.isDirectory(path)) {
            Files.walkFileTree(path, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    sizes.accept(attributes.size());
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFileFailed(Path file, IOException unreadableOrGone) {
                    return FileVisitResult.CONTINUE;
                }
            });
        }
        return new Total(root, sizes.getCount(), sizes.getSum());
    }
}
