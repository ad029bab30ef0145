package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.packed.LongMap;
import io.renderfarm.client.store.Location;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The record of the outputs that one shard has written into OUT, a line for each. It is never held in memory: a run
 * streams through it once, and drops the lines whose files have changed or gone, so it stays as long as OUT is large.
 */
public final class Journal implements Closeable {
    private static final String MAGIC = "renderfarm journal ";
    private static final int VERSION = 2;
    private static final String HEADER = MAGIC + VERSION + "\n";

    private final StateFolder state;
    private final String name;
    private final Location file;
    private final BitSet deadLines = new BitSet();

    private @Nullable OutputStream appender;
    private boolean ofEarlierVersion;
    private long trustedFrom = Long.MIN_VALUE;

    public Journal(StateFolder state) {
        this(state, "journal");
    }

    private Journal(StateFolder state, String name) {
        this.state = state;
        this.name = name;
        this.file = state.file(name, "");
    }

    /** The same record for the files that are assembled from a scene's frames, which may lie outside OUT. */
    public static Journal ofAssemblies(StateFolder state) {
        return new Journal(state, "assemblies");
    }

    /** Has {@link #replay} want no file that is older than this moment, in milliseconds since 1970. */
    public void distrustBefore(long millis) {
        trustedFrom = millis * 1000;
    }

    /**
     * Finds the wanted fingerprints whose files are still as they were written, and changes nothing. It reads the other
     * shards' journals too, so a job may be split differently from one run to the next.
     */
    public void replay(LongPredicate wanted, Consumer<Entry> found) throws IOException {
        replay(wanted, found, entry -> {});
    }

    /** The same, and hands over the lines that are not wanted, whose files may have changed or gone. */
    public void replay(LongPredicate wanted, Consumer<Entry> found, Consumer<Entry> others) throws IOException {
        Inventory outputs = new Inventory(state.out());
        for (String each : state.folder().list()) {
            if (each.startsWith(name)) {
                replay(state.folder().resolve(each), outputs, wanted, found, others);
            }
        }
    }

    private void replay(
            Location journal, Inventory outputs, LongPredicate wanted, Consumer<Entry> found, Consumer<Entry> others)
            throws IOException {
        boolean own = journal.equals(file);
        LongMap firstLines = new LongMap();
        try (BufferedReader lines = open(journal)) {
            int number = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
                if (number == 0 && line.startsWith(MAGIC)) {
                    requireKnownVersion(journal, line.substring(MAGIC.length()));
                    ofEarlierVersion |= own && !HEADER.equals(line + "\n");
                    continue;
                }
                Entry entry = Entry.parse(line);
                boolean asked = entry != null && entry.modified() >= trustedFrom && wanted.test(entry.fingerprint());
                boolean intact = entry != null && (own || asked) && outputs.holds(entry);
                if (entry != null && asked && intact) {
                    found.accept(entry);
                } else if (entry != null && !asked) {
                    others.accept(entry);
                }
                if (own && !intact) {
                    deadLines.set(number);
                } else if (own && entry != null && entry.details().content() != null) {
                    // An output that is known by its content stays intact when it is made again. The later line stays.
                    long same = Fingerprint.of(
                            Fingerprint.of(entry.identity(), entry.fingerprint()),
                            entry.details().text());
                    int earlier = firstLines.putIfAbsent(same, number);
                    if (earlier != LongMap.ABSENT) {
                        deadLines.set(earlier);
                    }
                }
            }
        }
    }

    private static void requireKnownVersion(Location journal, String version) throws IOException {
        if (version.matches("\\d+") && !version.equals("1") && !version.equals(Integer.toString(VERSION))) {
            throw new IOException(journal + ": is of version " + version
                    + ", from a later renderfarm; use that release, or delete the file to start afresh");
        }
    }

    /** Drops the lines that {@link #replay} found dead, and gets ready to append. The state folder must be locked. */
    public synchronized void begin() throws IOException {
        long size = file.stat().map(Location.Stamp::size).orElse(0L);
        if (size > 0 && (ofEarlierVersion || !deadLines.isEmpty() || !endsWithLineFeed(size))) {
            state.scratch().draft(name).publish(file, this::copyLiveLines);
            deadLines.clear();
        }
        appender = file.append();
        if (size == 0) {
            appender.write(HEADER.getBytes(UTF_8));
        }
    }

    private boolean endsWithLineFeed(long size) throws IOException {
        try (InputStream in = file.read()) {
            in.skipNBytes(size - 1);
            return in.read() == '\n';
        }
    }

    private void copyLiveLines(OutputStream to) throws IOException {
        Writer out = new OutputStreamWriter(to, UTF_8);
        out.write(HEADER);
        try (BufferedReader lines = open(file)) {
            int number = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
                if (!deadLines.get(number) && !line.startsWith(MAGIC)) {
                    out.write(line + "\n");
                }
            }
        }
        out.flush();
    }

    /** Records one source's outputs in a single write. */
    public synchronized void append(List<Entry> entries) throws IOException {
        StringBuilder lines = new StringBuilder();
        for (Entry entry : entries) {
            lines.append(entry.toLine());
        }
        try {
            requireNonNull(appender, "begin() comes first")
                    .write(lines.toString().getBytes(UTF_8));
        } catch (IOException e) {
            throw new IOException(file + ": " + e.getMessage(), e);
        }
    }

    /** Has a store that keeps lines back save them now. */
    public synchronized void flush() throws IOException {
        if (appender != null) {
            appender.flush();
        }
    }

    /** Damaged bytes decode to something that fails its line's check. */
    private static BufferedReader open(Location journal) throws IOException {
        return new BufferedReader(new InputStreamReader(journal.read(), UTF_8), 1 << 16);
    }

    @Override
    public synchronized void close() {
        try {
            if (appender != null) {
                appender.close();
            }
        } catch (IOException e) {
            // Only a run that has stopped has lines left to save, and this must not hide why it stopped.
            LoggerFactory.getLogger(Journal.class).warn("the last images will be rendered again: {}", Reasons.of(e));
        }
    }
}
