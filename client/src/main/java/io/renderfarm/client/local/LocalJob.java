package io.renderfarm.client.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.json.SummaryJson;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobSummary;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;

/** The folder of one job, which is named after it. docs/overnight.md lists its files. */
public record LocalJob(Path folder) {
    private static final long VERSION = 1;
    private static final String SUMMARY = "summary.json";
    private static final String INVOCATION = "invocation.json";

    private interface Reader<T> {
        T read(Json fields) throws IOException;
    }

    public String name() {
        return String.valueOf(folder.getFileName());
    }

    /** It exists only if the job has run in the background. */
    public Path log() {
        return folder.resolve("log");
    }

    Path list() {
        return folder.resolve("list");
    }

    Path orders() {
        return folder.resolve("orders");
    }

    Path lock() {
        return folder.resolve("lock");
    }

    /** Whether a process runs it. A lock says so and not a process ID, which another process may have after a reboot. */
    public boolean isAlive() throws IOException {
        return JobLock.isHeld(lock());
    }

    /** Its latest summary; empty while it is being checked. If its process died, the state is {@code VANISHED}. */
    public Optional<JobSummary> summary() throws IOException {
        // Asked before and after, as the job may end, or be resumed, between the question and the reading.
        boolean wasAlive = isAlive();
        Optional<JobSummary> written = read(SUMMARY, SummaryJson::read);
        if (written.isEmpty() || written.get().state().isOver() || wasAlive || isAlive()) {
            return written;
        }
        return Optional.of(
                written.get().vanished(folder.resolve(SUMMARY).toFile().lastModified()));
    }

    /** How it was started; empty once it has succeeded. */
    public Optional<Invocation> invocation() throws IOException {
        return read(INVOCATION, Invocation::read);
    }

    public boolean canResume() {
        return Files.exists(folder.resolve(INVOCATION));
    }

    /** Passes an order to its process; false if it has none. */
    public boolean order(JobOrder order) throws IOException {
        if (summary().filter(job -> !job.state().isOver()).isEmpty()) {
            return false;
        }
        try {
            Files.writeString(orders(), order + "\n", CREATE, APPEND);
        } catch (IOException e) {
            throw new IOException(orders() + ": cannot be written: " + Reasons.withoutFile(e), e);
        }
        return true;
    }

    void write(JobSummary summary, boolean sync) throws IOException {
        write(SUMMARY, SummaryJson.of(summary), sync);
    }

    /** Sets disk space aside for the last summary, unless that has been done. Each run needs it anew. */
    void reserveSpace() throws IOException {
        reserve().make();
    }

    /** Writes the summary of a job that has ended. If the disk is full, it is written without its long lists. */
    void writeLast(JobSummary summary, boolean sync) throws IOException {
        try {
            reserve().becomeFile(folder.resolve(SUMMARY), versioned(SummaryJson.of(summary)), sync);
        } catch (IOException largerThanTheReserve) {
            reserve().becomeFile(folder.resolve(SUMMARY), versioned(SummaryJson.of(summary.shortened())), sync);
        }
    }

    private ReservedSpace reserve() {
        return new ReservedSpace(folder.resolve("reserve"));
    }

    void write(Invocation invocation, boolean sync) throws IOException {
        write(INVOCATION, invocation.toJson(), sync);
    }

    /** Drops what only {@code resume} needs. */
    void forgetInvocation() throws IOException {
        Files.deleteIfExists(folder.resolve(INVOCATION));
        Files.deleteIfExists(list());
    }

    private void write(String name, Json fields, boolean sync) throws IOException {
        NewFile.replace(folder.resolve(name), versioned(fields), true, sync);
    }

    private static NewFile.Content versioned(Json fields) {
        return new Json().put("version", VERSION).putAll(fields)::writeLine;
    }

    private <T> Optional<T> read(String name, Reader<T> reader) throws IOException {
        Path file = folder.resolve(name);
        String text;
        try {
            text = new String(Files.readAllBytes(file), UTF_8);
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
        Object version;
        try {
            // It is written as ASCII, but may have been edited, as after its folder was moved.
            Json fields = Json.read(text.replaceFirst("^\uFEFF", ""));
            version = fields.find("version");
            if (Objects.equals(version, VERSION)) {
                return Optional.of(reader.read(fields));
            }
        } catch (IOException e) {
            throw new IOException(file + ": is damaged", e);
        }
        throw new IOException(file
                + (version instanceof Long
                        ? ": is of version " + version + ", from a later renderfarm; use that release"
                        : ": is damaged"));
    }

    /** Deletes the record and the log, and nothing that the job made. */
    public void delete() throws IOException {
        for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            Files.deleteIfExists(file.toPath());
        }
        Files.deleteIfExists(folder);
    }
}
