package io.renderfarm.client.blend;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.WorkerInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BlenderChoiceTest {
    private static final BlendDescription FILE = new BlendDescription(
            Path.of("/a.blend"),
            List.of(),
            new BlenderInfo("4.2.1", false, 0),
            "4.2",
            List.of(1),
            24,
            1,
            1,
            "png",
            false,
            true,
            "",
            List.of());

    private static String choose(BlenderInfo... blenders) {
        List<WorkerInfo> workers = Stream.of(blenders)
                .map(blender -> new WorkerInfo(
                        "w", "w", null, 1, new Capabilities(List.of(), List.of(), Set.of(), blender), "dev"))
                .toList();
        try {
            return BlenderChoice.of(FILE, 5_000, workers).version();
        } catch (IOException e) {
            return e.getMessage();
        }
    }

    private static BlenderInfo able(String version) {
        return new BlenderInfo(version, true, 5_000);
    }

    @Test
    void theClientsOwnVersionComesFirstAndThenTheNewest() {
        assertThat(choose(able("4.10.0"), able("4.2.1"), null)).isEqualTo("4.2.1");
        assertThat(choose(able("4.9.0"), able("4.10.0"), able("4.2.0"))).isEqualTo("4.10.0");
        assertThat(choose(new BlenderInfo("4.2.1", false, 5_000), able("4.2.0")))
                .isEqualTo("4.2.0");
    }

    @Test
    void aRefusalNamesWhatTheWorkersLack() {
        assertThat(choose((BlenderInfo) null)).contains("worker --blender");
        assertThat(choose(able("3.6.9"), able("4.1.1"))).contains("saved by Blender 4.2", "older 4.1.1");
        assertThat(choose(new BlenderInfo("4.2.1", false, 5_000))).contains("denoiser");
        assertThat(choose(BlenderInfo.THE_CLIENTS)).contains("denoiser");
        assertThat(choose(new BlenderInfo("4.2.1", true, 4_999))).contains("--cache");
    }
}
