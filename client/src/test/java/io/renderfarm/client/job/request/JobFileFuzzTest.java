package io.renderfarm.client.job.request;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.job.BadJobException;
import io.renderfarm.testkit.Fuzzer;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Any bytes, given as a job file, are read or refused with the file's name. No source is opened. */
public class JobFileFuzzTest {
    public static final class ReadJobFile {
        public static void fuzzerTestOneInput(byte[] input) throws IOException {
            Path file = Fuzzer.asFile("job.yaml", input);
            try {
                JobFile job = JobFile.read(file);
                assertThat(job.inputs()).isNotEmpty();
                for (Input source : job.inputs()) {
                    assertThat(job.outputsOf(source)).isNotEmpty();
                }
            } catch (IOException | BadJobException e) {
                assertThat(e.getMessage()).startsWith(file.toString());
            }
        }
    }

    @Test
    void jobFiles() throws Exception {
        Fuzzer.run("job-files", ReadJobFile.class, 10_000, Fuzzer.texts("""
                version: 1
                output: site/img
                renditions:
                  large: &large {size: 1600x900, quality: 90, background: "#f80", keep-metadata: yes, filters: [sharpen]}
                  thumb:
                    <<: *large
                    filters:
                      - 'text="a, b",south'
                      - resize: [800x600, {enlarge: no}]
                    format: png
                    name: "thumbs/{dir}/{name}-{hash}.{ext}"
                groups:
                  - {id: -2, sources: ["photos/**/*.{jpg,png}"], renditions: [thumb]}
                  - sources: [photos]
                """, """
                {"version": 1, "groups": [{"sources": "a\\u00e9", "renditions": {"a": {"size": 3.0}, "b": null}}]}
                """));
    }
}
