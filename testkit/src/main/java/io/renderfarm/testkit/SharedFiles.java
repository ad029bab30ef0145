package io.renderfarm.testkit;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The test pictures that are kept beside the checkout, in {@code ../shared}. */
public final class SharedFiles {
    private SharedFiles() {}

    /** A file or folder under {@code ../shared}. Where it is absent, the test is skipped. */
    public static Path at(String name) {
        Path root = Path.of(System.getProperty("renderfarm.root")).toAbsolutePath();
        Path path = root.normalize().resolveSibling("shared").resolve(name);
        // .ci/count-tests knows this reason by its words.
        assumeTrue(Files.exists(path), "needs ../shared/" + name);
        return path;
    }
}
