package io.renderfarm.dist.outputs;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.testkit.HttpRelay;
import io.renderfarm.testkit.S3Server;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nobody loses a file, whatever happens. {@code -Drenderfarm.model.seeds=N} plays N times as many histories. */
class RandomHistoriesTest {
    private static final int TIMES = Integer.getInteger("renderfarm.model.seeds", 1);
    private static final int FIRST_SEED = Integer.getInteger("renderfarm.model.first", 0);

    @TempDir
    Path root;

    @Test
    void onADisk() throws Exception {
        try (SteppedProcess process = new SteppedProcess(
                Map.of("XDG_STATE_HOME", root.resolve("state").toString()))) {
            process.start(true);
            for (int seed = FIRST_SEED; seed < FIRST_SEED + 3 * TIMES; seed++) {
                Path home = root.resolve("history" + seed);
                new RandomHistory(seed, home, new Disk(home.resolve("out"), home.resolve("frozen")), process).play(40);
            }
        }
    }

    /** A kill copies the frozen OUT, and that copy takes OUT's place afterwards. */
    private record Disk(Path folder, Path frozen) implements RandomHistory.Store {
        @Override
        public String out() {
            return folder.toString();
        }

        @Override
        public void kill() throws IOException {
            Trees.delete(frozen);
            Trees.copy(folder, frozen, true);
        }

        /** On a disk the mark only has the next run start child processes, which would take most of this test's time. */
        @Override
        public void afterKill() throws IOException {
            Trees.delete(folder);
            Files.move(frozen, folder);
            deleteInState(folder, "unfinished");
        }
    }

    private static void deleteInState(Path out, String part) throws IOException {
        for (File file :
                Objects.requireNonNullElse(out.resolve(".renderfarm").toFile().listFiles(), new File[0])) {
            if (file.getName().contains(part)) {
                Files.delete(file.toPath());
            }
        }
    }

    @Test
    void inABucket() throws Exception {
        assumeTrue(
                Files.getFileStore(root).supportsFileAttributeView("user"),
                "S3Proxy keeps metadata in extended attributes");
        try (S3Server server = new S3Server(root);
                HttpRelay relay = new HttpRelay(server.port())) {
            Map<String, String> environment = new HashMap<>(S3Server.environment(relay.port()));
            environment.put("XDG_STATE_HOME", root.resolve("state").toString());
            try (SteppedProcess process = new SteppedProcess(environment)) {
                process.start(false);
                for (int seed = FIRST_SEED; seed < FIRST_SEED + TIMES; seed++) {
                    Bucket bucket = new Bucket(
                            "s3://history" + seed + "/out",
                            server.bucket("history" + seed).resolve("out"),
                            new AtomicBoolean());
                    relay.follow(request -> {
                        synchronized (bucket) {
                            if (!bucket.killed().get()
                                    && List.of("PUT", "DELETE").contains(request.method())) {
                                process.step();
                            }
                            return bucket.killed().get()
                                    ? HttpRelay.refusal(403, "InvalidAccessKeyId", "No.")
                                    : relay.forward(request);
                        }
                    });
                    new RandomHistory(seed, root.resolve("history" + seed), bucket, process).play(40);
                }
            }
        }
    }

    /** After a kill no request gets through, until the run has returned and its leases have run out. */
    private record Bucket(String out, Path folder, AtomicBoolean killed) implements RandomHistory.Store {
        @Override
        public void kill() {
            killed.set(true);
        }

        @Override
        public synchronized void afterKill() throws IOException {
            deleteInState(folder, "lock");
            killed.set(false);
        }
    }
}
