package io.renderfarm.bench;

import java.nio.file.Path;

/** The launchers of the earlier releases, which {@code bench/run} has built in its work folder. */
public final class Releases {
    /** What the scene's speed and the quality limits are measured against. */
    public static final String FIRST = "62a27e3";

    /** What a row that must get no worse is run in turn with. */
    public static final String LAST = "6e7e0e2";

    private Releases() {}

    public static Path launcher(Path work, String commit) {
        return work.resolve("release-" + commit).resolve("dist/target/renderfarm/bin/renderfarm");
    }
}
