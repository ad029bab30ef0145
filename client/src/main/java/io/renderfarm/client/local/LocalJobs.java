package io.renderfarm.client.local;

import io.renderfarm.api.internal.text.Reasons;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * The places where a user's jobs are kept. A new job goes to the first that can be written, and all are searched, since
 * cron and a login shell seldom agree on {@code XDG_STATE_HOME}.
 */
public final class LocalJobs {
    /** So many successful jobs are kept, and so many others, so that a script's small jobs push out no crashed one. */
    static final int KEPT = 200;

    /** Old jobs go in batches, so that nearly every start only counts them. */
    private static final int SLACK = 100;

    private final List<Path> places;

    LocalJobs(List<Path> places) {
        this.places = List.copyOf(places);
    }

    public static LocalJobs ofUser() {
        String user = System.getProperty("user.name");
        List<Path> places = new ArrayList<>();
        for (Path state : stateFolders()) {
            places.add(state.resolve("jobs"));
        }
        places.add(Path.of(System.getProperty("java.io.tmpdir"), "renderfarm-jobs-" + user.replaceAll("[^\\w.-]", "_"))
                .toAbsolutePath());
        return new LocalJobs(places);
    }

    /** Where renderfarm may keep what outlasts a process, the best first. There may be none. */
    public static List<Path> stateFolders() {
        List<Path> folders = new ArrayList<>();
        Path named = Path.of(Objects.toString(System.getenv("XDG_STATE_HOME"), ""));
        if (named.isAbsolute()) {
            folders.add(named.resolve("renderfarm"));
        }
        Path home = Path.of(Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")));
        Path usual = home.resolve(".local/state/renderfarm");
        if (home.isAbsolute() && Files.isDirectory(home) && !isBorrowed(home) && !folders.contains(usual)) {
            folders.add(usual);
        }
        return folders;
    }

    /** sudo may keep HOME, and a folder that root made there would lock its owner out. */
    private static boolean isBorrowed(Path home) {
        try {
            return System.getProperty("user.name").equals("root")
                    && !Files.getOwner(home).getName().equals("root");
        } catch (IOException e) {
            return true;
        }
    }

    /** Makes the folder of a new job. A place whose disk has no room for the job's last summary is passed over. */
    public LocalJob create(String name) throws IOException {
        List<String> refusals = new ArrayList<>();
        for (Path place : places) {
            try {
                if (!Files.exists(place, LinkOption.NOFOLLOW_LINKS)) {
                    Files.createDirectories(place.getParent());
                    createPrivate(place);
                }
                if (!isPrivate(place)) {
                    throw new IOException(place + ": is not a private folder of yours; give it mode 700, or delete it");
                }
                return createWithReserve(place.resolve(name));
            } catch (IOException e) {
                refusals.add(Reasons.of(e));
            }
        }
        throw new IOException("there is no folder for the job's record (" + String.join("; ", refusals)
                + "); name one with XDG_STATE_HOME");
    }

    private static LocalJob createWithReserve(Path folder) throws IOException {
        createPrivate(folder);
        LocalJob job = new LocalJob(folder);
        try {
            job.reserveSpace();
        } catch (IOException e) {
            job.delete();
            throw e;
        }
        return job;
    }

    private static void createPrivate(Path folder) throws IOException {
        if (isPosix(folder)) {
            Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(ownerOnly()));
        } else {
            Files.createDirectories(folder);
        }
    }

    /** Makes a file in a job's folder unless it is there, so that it stays private if it is copied or moved out. */
    static File privateFile(Path file) throws IOException {
        if (isPosix(file) && !Files.exists(file)) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
        return file.toFile();
    }

    /**
     * {@code resume} runs what it finds, so a place that someone else could write is not even read. The mode keeps out
     * all but the owner and root, so only root need ask who the owner is.
     */
    private static boolean isPrivate(Path place) {
        if (!isPosix(place)) {
            return Files.isDirectory(place);
        }
        try {
            PosixFileAttributes found =
                    Files.readAttributes(place, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            return found.isDirectory() && found.permissions().equals(ownerOnly()) && !isBorrowed(place);
        } catch (IOException absent) {
            return false;
        }
    }

    private static boolean isPosix(Path place) {
        return place.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    private static Set<PosixFilePermission> ownerOnly() {
        return PosixFilePermissions.fromString("rwx------");
    }

    public Optional<LocalJob> find(String name) {
        return places.stream()
                .filter(place -> isName(name) && isPrivate(place))
                .map(place -> place.resolve(name))
                .filter(Files::isDirectory)
                .findFirst()
                .map(LocalJob::new);
    }

    private static boolean isName(String name) {
        return name.matches("[0-9a-f]{12}");
    }

    /** In no order. */
    public List<LocalJob> all() {
        return places.stream()
                .filter(LocalJobs::isPrivate)
                .flatMap(place -> in(place, names(place)).stream())
                .toList();
    }

    private static String[] names(Path place) {
        return Objects.requireNonNullElse(new File(place.toString()).list(), new String[0]);
    }

    private static List<LocalJob> in(Path place, String[] names) {
        List<LocalJob> jobs = new ArrayList<>();
        for (String name : names) {
            // An earlier release left a plain file in the temporary folder for each job that was killed.
            if (isName(name) && Files.isDirectory(place.resolve(name))) {
                jobs.add(new LocalJob(place.resolve(name)));
            }
        }
        return jobs;
    }

    /** Deletes the oldest of the jobs beside this one that are over, once there are too many. */
    static void forgetOldOnes(LocalJob beside) {
        Path place = Objects.requireNonNull(beside.folder().getParent());
        String[] names = names(place);
        if (names.length <= 2 * KEPT + SLACK) {
            return;
        }
        List<LocalJob> jobs = in(place, names);
        Map<LocalJob, Long> changed = new HashMap<>();
        jobs.forEach(job -> changed.put(job, job.folder().toFile().lastModified()));
        jobs.sort(Comparator.comparing(changed::get, Comparator.reverseOrder()));
        Map<Boolean, Integer> seen = new HashMap<>();
        for (LocalJob job : jobs) {
            try {
                if (seen.merge(job.canResume(), 1, Integer::sum) > KEPT && !job.isAlive()) {
                    job.delete();
                }
            } catch (IOException e) {
                LoggerFactory.getLogger(LocalJobs.class).debug("an old job stays: {}", Reasons.of(e));
            }
        }
    }
}
