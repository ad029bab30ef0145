package io.renderfarm.server.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.renderfarm.api.internal.disk.LockFile;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.json.SummaryJson;
import io.renderfarm.api.internal.text.Reasons;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the {@link JobBook} across restarts. The first line gives the version; each further one is a job, and a later
 * line for a job replaces the earlier. Trouble with the file is logged and costs only history. One thread uses it.
 */
final class HistoryFile implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HistoryFile.class);
    private static final String VERSION_FIELD = "renderfarmHistory";
    private static final long VERSION = 1;
    private static final String HEARD_FIELD = "heardMillis";
    private static final int MOST_LINES = 3 * JobBook.KEPT;

    private final Path file;
    private final Closeable lock;
    private final List<JobBook.Page> found = new ArrayList<>();
    private int lines;

    /** The file's size after the last write; -1 if it must be written anew before anything is appended. */
    private long size = -1;

    private boolean failing;

    private HistoryFile(Path file, Closeable lock) {
        this.file = file;
        this.lock = lock;
    }

    /** Reads the file, if there is one. Returns null, after a warning, if this registry must do without. */
    static @Nullable HistoryFile open(Path named) {
        HistoryFile history = null;
        try {
            Path file = Files.exists(named) ? named.toRealPath() : named.toAbsolutePath();
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                throw new IOException("it is not a file");
            }
            history = new HistoryFile(
                    file,
                    LockFile.tryTake(beside(file, ".lock"))
                            .orElseThrow(() -> new IOException("another registry is using it")));
            history.read();
            return history;
        } catch (IOException e) {
            LOG.warn(
                    "the history of jobs will not outlast this registry, as it cannot use {} ({}); name another file with --history",
                    named,
                    Reasons.of(e));
            if (history != null) {
                history.close();
            }
            return null;
        }
    }

    private static Path beside(Path file, String suffix) {
        return file.resolveSibling(file.getFileName() + suffix);
    }

    private void read() throws IOException {
        if (!Files.exists(file)) {
            return;
        }
        int damaged = 0;
        // In this encoding any bytes are text, so damage spoils only its own line.
        try (BufferedReader reader = Files.newBufferedReader(file, ISO_8859_1)) {
            for (String line; (line = reader.readLine()) != null; ) {
                damaged += take(line) ? 0 : 1;
            }
        }
        if (damaged > 0) {
            Path copy = beside(file, ".damaged");
            for (int number = 2; Files.exists(copy); number++) {
                copy = beside(file, ".damaged" + number);
            }
            Files.copy(file, copy);
            LOG.warn(
                    "{}: {} of its lines cannot be read and are left out; the file as it was is {}",
                    file,
                    damaged,
                    copy);
        }
    }

    /** False if the line is damaged. */
    private boolean take(String line) throws IOException {
        Object version;
        try {
            Json fields = Json.read(line);
            if (fields.find(HEARD_FIELD) instanceof Long heard) {
                return found.add(new JobBook.Page(SummaryJson.read(fields), heard));
            }
            version = fields.find(VERSION_FIELD);
        } catch (IOException e) {
            return false;
        }
        if (version instanceof Long number && number > VERSION) {
            throw new IOException("a later renderfarm wrote it, in version " + number);
        }
        return version instanceof Long;
    }

    /** What the file held, in its order. It is handed over once. */
    List<JobBook.Page> takeFound() {
        List<JobBook.Page> pages = List.copyOf(found);
        found.clear();
        return pages;
    }

    /** Appends the changes; or writes {@code all}, if the file has grown long or is not as it was left. */
    void save(List<JobBook.Page> changes, Supplier<List<JobBook.Page>> all) {
        if (changes.isEmpty() && !failing) {
            return;
        }
        try {
            if (lines < MOST_LINES && Files.exists(file) && Files.size(file) == size) {
                append(changes);
            } else {
                rewrite(all.get());
            }
            size = Files.size(file);
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                LOG.warn("the history of jobs cannot be saved in {} for now: {}", file, Reasons.of(e));
            }
            failing = true;
            size = -1;
        }
    }

    private void append(List<JobBook.Page> pages) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.APPEND)) {
            write(pages, Channels.newOutputStream(channel));
            channel.force(false);
        }
        lines += pages.size();
    }

    private void rewrite(List<JobBook.Page> pages) throws IOException {
        NewFile.makeFolderOf(file);
        NewFile.Content content = out -> {
            new Json().put(VERSION_FIELD, VERSION).writeLine(out);
            write(pages, out);
        };
        NewFile.replace(file, content, false, true);
        lines = pages.size();
    }

    private static void write(List<JobBook.Page> pages, OutputStream out) throws IOException {
        for (JobBook.Page page : pages) {
            SummaryJson.of(page.job()).put(HEARD_FIELD, page.heardMillis()).writeLine(out);
        }
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            LOG.debug("the history's lock ends with the process", e);
        }
    }
}
