package io.renderfarm.client.local;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.renderfarm.api.internal.Ticker;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;

/**
 * What a detached job prints, a whole line at a time and each with its time. The process's own standard error is the
 * same file, so that the last words of a crashing JVM are there too.
 */
final class JobLog extends OutputStream {
    static final long MOST_BYTES = 5_000_000;

    private final Path file;
    private final OutputStream appender;
    private final Ticker clock;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private long size;
    private boolean stamped;

    /** {@code appender} must be open on {@code file} for appending. */
    JobLog(Path file, OutputStream appender, Ticker clock) {
        this.clock = clock;
        this.file = file;
        this.appender = appender;
        this.size = file.toFile().length();
    }

    /** Starts each further line with the time. Earlier lines have none, because they are also shown in the terminal. */
    synchronized void stampFromNowOn() {
        stamped = true;
    }

    @Override
    public synchronized void write(int b) throws IOException {
        if (stamped && line.size() == 0) {
            String now = DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                    LocalDateTime.ofInstant(Instant.ofEpochMilli(clock.epochMillis()), ZoneId.systemDefault())
                            .truncatedTo(ChronoUnit.SECONDS));
            line.writeBytes((now.replace('T', ' ') + " ").getBytes(US_ASCII));
        }
        line.write(b);
        if (b == '\n') {
            try {
                if (stamped && size + line.size() > MOST_BYTES) {
                    startAfresh();
                }
                size += line.size();
                line.writeTo(appender);
            } finally {
                line.reset();
            }
        }
    }

    @Override
    public synchronized void write(byte[] bytes, int from, int length) throws IOException {
        for (int i = from; i < from + length; i++) {
            write(bytes[i]);
        }
    }

    /** Moves the log to {@code log.1}. It copies and does not rename, as the process cannot move its standard error to another file. */
    private void startAfresh() throws IOException {
        try (FileChannel log = FileChannel.open(file, StandardOpenOption.WRITE)) {
            try {
                Files.copy(file, file.resolveSibling(file.getFileName() + ".1"), StandardCopyOption.REPLACE_EXISTING);
            } finally {
                log.truncate(0);
                size = 0;
            }
        }
    }
}
