package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.store.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The record of the outputs that one shard has written into OUT, a line for each. It is never held in memory: a run
 * streams through it, and drops the lines whose files have changed or gone, so it stays as long as OUT is large.
 * Nothing is written before {@link #begin}.
 */
public final class Journal implements Closeable {
    private final StateFolder state;
    private final String name;
    private final Location file;
    private final Inventory outputs;

    /** By number. The file's lines come first, and then those that were added. */
    private final BitSet dropped = new BitSet();

    /** By number: the lines that are kept although nothing can show whether their files are intact. */
    private final BitSet uncertain = new BitSet();

    private final PackedEntries added = new PackedEntries();
    private int linesInFile;
    private boolean checked;
    private boolean current = true;
    private @Nullable OutputStream appender;

    /** Takes the lines of a replay. */
    public interface Visitor {
        void visit(Line line) throws IOException;
    }

    /** A line as a replay shows it. One of another shard's journal cannot be changed, and its file may be gone. */
    public final class Line {
        private final Entry entry;
        private final int number;

        /** {@code number} is negative for a line of another shard. */
        private Line(Entry entry, int number) {
            this.entry = entry;
            this.number = number;
        }

        public Entry entry() {
            return entry;
        }

        public boolean isOfThisShard() {
            return number >= 0;
        }

        /** The entry with its file's present time, if the file has the content that was written. */
        public Optional<Entry> intact() throws IOException {
            return number < 0 ? outputs.intact(entry) : uncertain.get(number) ? Optional.empty() : Optional.of(entry);
        }

        /** Whether it is {@link #intact}, as far as that shows without reading the file. */
        public boolean isIntactAtAGlance() throws IOException {
            return number < 0 ? outputs.glance(entry) == Inventory.Condition.INTACT : !uncertain.get(number);
        }

        /** Takes it out of the journal, if that is this shard's. */
        public void drop() {
            if (number >= 0) {
                dropped.set(number);
            }
        }
    }

    public Journal(StateFolder state) {
        this(state, "journal");
    }

    private Journal(StateFolder state, String name) {
        this.state = state;
        this.name = name;
        this.file = state.file(name, "");
        this.outputs = new Inventory(state.out());
    }

    /** The same record for the files that are assembled from a scene's frames, which may lie outside OUT. */
    public static Journal ofAssemblies(StateFolder state) {
        return new Journal(state, "assemblies");
    }

    /** Shows all lines of all shards, and looks at none of their files. */
    public void skim(Consumer<Entry> reader) throws IOException {
        for (Location journal : state.filesOfAllShards(name, "")) {
            skim(journal, reader::accept);
        }
    }

    private interface EntryReader {
        void read(Entry entry) throws IOException;
    }

    private static void skim(Location journal, EntryReader reader) throws IOException {
        JournalFile.read(journal, (number, text) -> {
            Entry entry = Entry.parse(text);
            if (entry != null) {
                reader.read(entry);
            }
        });
    }

    /**
     * Shows this shard's lines whose files are not known to have changed, and then all lines of the other shards, so a job
     * may be split differently from one run to the next. A second replay shows what the first has changed.
     */
    public void replay(Visitor visitor) throws IOException {
        List<Location> journals = state.filesOfAllShards(name, "");
        int addedBefore = added.size();
        if (journals.contains(file)) {
            replayOwnFile(visitor);
        }
        for (int index = 0; index < addedBefore; index++) {
            if (!dropped.get(linesInFile + index)) {
                visitor.visit(new Line(added.get(index), linesInFile + index));
            }
        }
        checked = true;
        for (Location journal : journals) {
            if (!journal.equals(file)) {
                skim(journal, entry -> visitor.visit(new Line(entry, -1)));
            }
        }
    }

    private void replayOwnFile(Visitor visitor) throws IOException {
        OutdatedLines outdated = new OutdatedLines();
        current = JournalFile.read(file, (number, text) -> {
            linesInFile = Math.max(linesInFile, number + 1);
            Entry entry = dropped.get(number) ? null : Entry.parse(text);
            if (entry == null) {
                dropped.set(number);
            } else if (checked || check(entry, number, outdated)) {
                visitor.visit(new Line(entry, number));
            }
        });
        dropped.or(outdated.repeated());
        for (Entry entry : outdated.retimed()) {
            add(entry);
            visitor.visit(new Line(entry, linesInFile + added.size() - 1));
        }
    }

    /** Returns whether the line stands as it is. */
    private boolean check(Entry entry, int number, OutdatedLines outdated) throws IOException {
        Inventory.Condition condition = outputs.glance(entry);
        if (condition == Inventory.Condition.UNCERTAIN && !outputs.canRead(entry)) {
            uncertain.set(number);
            return true;
        }
        Optional<Entry> now = switch (condition) {
            case INTACT -> Optional.of(entry);
            case UNCERTAIN -> outputs.read(entry);
            case GONE -> Optional.empty();
        };
        now.ifPresent(intact -> outdated.note(number, entry, intact));
        dropped.set(number, !now.equals(Optional.of(entry)));
        return !dropped.get(number);
    }

    /** Adds a line for a file that is intact. It is saved by {@link #begin}. */
    public void add(Entry entry) {
        added.add(entry);
    }

    /** Reads the line's file, and adds the line if the file has its content. */
    void addIfIntact(Entry entry) throws IOException {
        outputs.read(entry).ifPresent(this::add);
    }

    /** Saves what the replays have changed, and gets ready to append. The state folder must be locked. */
    public synchronized void begin() throws IOException {
        long size = file.stat().map(Location.Stamp::size).orElse(0L);
        boolean changed = !current || !dropped.isEmpty() || !added.isEmpty();
        boolean rewrite = changed || (size > 0 && !JournalFile.endsWithLineFeed(file, size));
        if (rewrite) {
            state.scratch().draft(name).publish(file, out -> writeLiveLines(out, size > 0));
        }
        appender = file.append();
        if (size == 0 && !rewrite) {
            appender.write(JournalFile.HEADER.getBytes(UTF_8));
        }
    }

    private void writeLiveLines(OutputStream to, boolean fileExists) throws IOException {
        Writer out = new OutputStreamWriter(to, UTF_8);
        out.write(JournalFile.HEADER);
        if (fileExists) {
            JournalFile.read(file, (number, text) -> {
                // A job that ended while this one waited for its farm may have added lines.
                if (number >= linesInFile || !dropped.get(number)) {
                    out.write(text + "\n");
                }
            });
        }
        for (int index = 0; index < added.size(); index++) {
            if (!dropped.get(linesInFile + index)) {
                out.write(added.get(index).toLine());
            }
        }
        out.flush();
    }

    /** Records outputs in a single write. */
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
