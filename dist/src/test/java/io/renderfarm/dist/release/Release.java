package io.renderfarm.dist.release;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A release, built, and today's distribution beside it. The {@code Release*IT} tests take what they expect from the
 * release itself, by running it. {@code .ci/build-release DIR COMMIT} builds one, and {@code -Drenderfarm.release} names
 * their folders with commas between; without that the tests skip.
 */
record Release(String folder) {
    /** With none named, this has one whose use skips the test, as JUnit refuses a test that has no arguments. */
    static List<Release> all() {
        return Stream.of(System.getProperty("renderfarm.release", "").split(",", -1))
                .map(Release::new)
                .toList();
    }

    /** The release's sources, with its examples and manual. */
    Path checkout() {
        assumeTrue(!folder.isEmpty(), "needs a release: see .ci/build-release");
        return Processes.ROOT.resolve(folder);
    }

    Path distribution() {
        return checkout().resolve("dist/target/renderfarm");
    }

    /** The release's command, run in a folder. */
    Command commandIn(Path work) throws IOException {
        return new Command(distribution().resolve("bin/renderfarm"), work);
    }

    /** Today's command, run in a folder. */
    static Command todayIn(Path folder) throws IOException {
        return new Command(Processes.LAUNCHER, folder);
    }

    /** One build's {@code renderfarm}. Closing it kills what it started. */
    static final class Command implements AutoCloseable {
        final Path folder;
        final Processes processes;
        private final Path launcher;

        private Command(Path launcher, Path folder) throws IOException {
            this.launcher = launcher;
            this.folder = Files.createDirectories(folder);
            // The jobs are tiny: neither a class-data archive nor the optimising compiler would repay its making.
            processes = new Processes(folder)
                    .env("RENDERFARM_JAVA_OPTS", "-Xshare:auto")
                    .env("XDG_STATE_HOME", folder.resolve(".state").toString());
        }

        Running start(Object... arguments) {
            return processes.startProgram(launcher, List.of(arguments));
        }

        Processes.Result run(Object... arguments) {
            return start(arguments).waitFor();
        }

        @Override
        public void close() {
            processes.close();
        }
    }
}
