package io.renderfarm.dist.farm;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Batch;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A farm in which one worker lacks libvips. */
class MixedEnginesIT {
    @TempDir
    private Path folder;

    @Test
    void theSummaryAndTheAdviceNameTheWorkers() throws Exception {
        try (Processes processes = new Processes(folder)) {
            assumeTrue(processes.run("doctor").out().contains("vips: 8."), "libvips is not installed");
            Batch.photos(folder.resolve("photos"), 8);
            Running registry = processes.registry();
            processes.worker(registry, "mars", "--slots", 1);
            processes.env("RENDERFARM_LIBVIPS", "none").worker(registry, "venus", "--slots", 1);

            Processes.Result job = processes.run("submit", "photos", "-o", "out", "--registry", registry.address());

            assertThat(succeeded(job)).contains("Mixed engines", "java on worker venus; vips on worker mars");
            assertThat(job.err()).containsPattern("on worker venus: .*libvips is turned off");
        }
    }
}
