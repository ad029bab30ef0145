package io.renderfarm.server.worker.blender;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameProgressTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            Fra:2 Mem:10.72M (Peak 10.72M) | Time:00:00.01 | Scene, ViewLayer | Sample 4/16; 0.25
            Fra:2 Mem:11.27M (Peak 11.33M) | Time:00:00.03 | Rendering 1 / 2 samples; 0.5
            Fra:1 | Scene, ViewLayer | Rendered 1/4 Tiles, Sample 8/16; 0.375
            Fra:1 | Scene, ViewLayer | Rendered 1/4 Tiles, Sample 16/16; 0.25
            Fra:2 Mem:11.27M (Peak 11.29M) | Time:00:00.03 | Syncing Sample 1/0;
            """)
    void readsCyclesAndEevee(String line, Float share) {
        assertThat(FrameProgress.in(line)).isEqualTo(Optional.ofNullable(share));
    }
}
