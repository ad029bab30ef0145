package io.renderfarm.client.job.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.Manifest;
import io.renderfarm.client.job.Plan;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.store.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Writes the manifest, unless it is the same already. */
final class ManifestOutput implements FinalOutput {
    private static final long LOCK_POLL_MILLIS = 20;
    private static final int START_BYTES = 200;

    private final Location file;
    private final Manifest manifest;
    private final StateFolder state;

    /** Refuses to replace another kind of file, such as the manifest.json of a web app. */
    ManifestOutput(Location file, Manifest manifest, StateFolder state) throws BadJobException, IOException {
        this.file = file;
        this.manifest = manifest;
        this.state = state;
        if (file.stat().isPresent() && !(isFile() && start().matches("(?s)|\\{\"version\":\\d+,\"images\":.*"))) {
            throw new BadJobException(
                    file + ": is not a manifest of pictures, and would be replaced; name another with --manifest=FILE");
        }
    }

    private boolean isFile() throws IOException {
        return file.stat().isPresent() && file.file().map(Files::isRegularFile).orElse(true);
    }

    private String start() throws IOException {
        try (InputStream in = file.read()) {
            return new String(in.readNBytes(START_BYTES), UTF_8).replaceAll("\\s", "");
        }
    }

    @Override
    public List<Location> toWrite(Plan plan) throws IOException {
        boolean changes = !plan.forWorkers().isEmpty();
        return changes || !holds(manifest.read(state)) ? List.of(file) : List.of();
    }

    @Override
    public void open(Plan plan) throws IOException {
        Optional<Path> folder = file.parent().file();
        if (folder.isPresent()) {
            Files.createDirectories(folder.get());
        }
    }

    /** Shards take turns, so the last to read the journals is also the last to write. */
    @Override
    public void write(Summary summary) throws IOException, InterruptedException {
        if (summary.stopped() != null) {
            return;
        }
        Location turn = state.common("manifest-lock");
        Optional<Closeable> lock = turn.lock();
        while (lock.isEmpty()) {
            Thread.sleep(LOCK_POLL_MILLIS);
            lock = turn.lock();
        }
        try {
            NewFile.Content content = manifest.read(state);
            if (holds(content)) {
                summary.alsoUpToDate().add(file);
            } else {
                file.parent()
                        .draft(".renderfarm-" + summary.account().job() + "-manifest.tmp")
                        .publish(file, content);
                summary.alsoWritten().add(file);
            }
        } finally {
            lock.get().close();
        }
    }

    private boolean holds(NewFile.Content content) throws IOException {
        if (!isFile()) {
            return false;
        }
        try (InputStream old = file.read()) {
            Comparison comparison = new Comparison(old);
            content.writeTo(comparison);
            return comparison.same && old.read() < 0;
        }
    }

    /** Compares what is written to it with what a stream gives. */
    private static final class Comparison extends OutputStream {
        private final InputStream expected;
        boolean same = true;

        Comparison(InputStream expected) {
            this.expected = expected;
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            same = same
                    && Arrays.equals(expected.readNBytes(length), Arrays.copyOfRange(bytes, offset, offset + length));
        }
    }
}
