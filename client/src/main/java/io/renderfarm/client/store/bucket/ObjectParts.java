package io.renderfarm.client.store.bucket;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.store.StoreException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A file that grows, in a store that cannot append: the object {@code journal}, then {@code journal.part-000001} and so
 * on. The last of them is written anew every few seconds until it is full, so a long job neither sends its journal
 * over and over nor leaves an object for every few lines. No write is split between two parts.
 */
final class ObjectParts {
    static final String TEXT = "text/plain; charset=utf-8";
    static final int FULL_BYTES = 256 << 10;

    private static final Duration SAVE_EVERY = Duration.ofSeconds(5);
    private static final String MARK = ".part-";
    private static final Pattern NUMBERED = Pattern.compile("(?s).*" + Pattern.quote(MARK) + "\\d{6}");

    private final BucketLocation file;
    private final BucketKey first;

    ObjectParts(BucketLocation file) {
        this.file = file;
        this.first = file.key();
    }

    static boolean isPart(String key) {
        return NUMBERED.matcher(key).matches();
    }

    /** Whether this is the key of one of its later parts. */
    boolean has(String key) {
        return isPart(key) && key.substring(0, key.lastIndexOf(MARK)).equals(first.key());
    }

    private BucketKey part(int number) {
        return number == 0 ? first : first.with(first.key() + MARK + String.format(Locale.ROOT, "%06d", number));
    }

    /** A part that has gone since the listing, as when another shard shortens its journal, is passed over. */
    InputStream read() throws IOException {
        InputStream start = file.readAlone();
        return new InputStream() {
            private InputStream current = start;
            private @Nullable Iterator<String> later;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = current.read(into, offset, length);
                while (count < 0 && openNext()) {
                    count = current.read(into, offset, length);
                }
                return count;
            }

            private boolean openNext() throws IOException {
                if (later == null) {
                    later = file.startingAlike().stream()
                            .map(ObjectStore.Listed::key)
                            .filter(ObjectParts.this::has)
                            .iterator();
                }
                if (!later.hasNext()) {
                    return false;
                }
                current.close();
                current = file.fetch(first.with(later.next())).orElseGet(InputStream::nullInputStream);
                return true;
            }

            @Override
            public void close() throws IOException {
                current.close();
            }
        };
    }

    OutputStream append() throws IOException {
        List<ObjectStore.Listed> parts = file.startingAlike().stream()
                .filter(object -> object.key().equals(first.key()) || has(object.key()))
                .toList();
        if (parts.isEmpty()) {
            return new Appender(0, new byte[0]);
        } else if (!parts.get(0).key().equals(first.key())) {
            // Someone deleted the file to start afresh.
            file.deleteIf(this::has);
            return new Appender(0, new byte[0]);
        }
        ObjectStore.Listed last = parts.get(parts.size() - 1);
        int number = parts.size() == 1
                ? 0
                : Integer.parseInt(last.key().substring(first.key().length() + MARK.length()));
        if (last.size() >= FULL_BYTES) {
            return new Appender(number + 1, new byte[0]);
        }
        try (InputStream in = file.fetch(part(number)).orElseGet(InputStream::nullInputStream)) {
            return new Appender(number, in.readAllBytes());
        }
    }

    /** A write never waits for the server. If saving was refused, the next write throws that. An outage only delays it. */
    private final class Appender extends OutputStream {
        /** The last part, with what is not saved yet. */
        private final ByteArrayOutputStream last = new ByteArrayOutputStream();

        private int number;
        private int savedBytes;
        private volatile boolean closed;
        private volatile @Nullable IOException failure;

        Appender(int number, byte[] saved) {
            this.number = number;
            this.savedBytes = saved.length;
            last.writeBytes(saved);
            Threads.start("journal", this::saveNowAndThen);
        }

        private void saveNowAndThen() {
            while (Threads.pause(SAVE_EVERY) && !closed && failure == null) {
                try {
                    flush();
                } catch (IOException e) {
                    if (e.getCause() instanceof StoreException cause && cause.reach() == StoreException.Reach.OUTAGE) {
                        LoggerFactory.getLogger(ObjectParts.class).debug("to be saved later: {}", e.getMessage());
                    } else {
                        failure = e;
                    }
                }
            }
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            last.write(bytes, offset, length);
            IOException earlier = failure;
            if (earlier != null) {
                throw new IOException(Reasons.of(Objects.requireNonNullElse(earlier.getCause(), earlier)), earlier);
            }
        }

        @Override
        public synchronized void flush() throws IOException {
            byte[] content = last.toByteArray();
            if (content.length == savedBytes) {
                return;
            }
            file.ask(store -> {
                store.put(part(number), content, TEXT);
                return true;
            });
            savedBytes = content.length;
            if (savedBytes >= FULL_BYTES) {
                // The stream's own methods take this lock too.
                synchronized (last) {
                    byte[] all = last.toByteArray();
                    last.reset();
                    last.write(all, savedBytes, all.length - savedBytes);
                }
                number++;
                savedBytes = 0;
            }
        }

        @Override
        public void close() throws IOException {
            if (!closed) {
                closed = true;
                flush();
            }
        }
    }
}
