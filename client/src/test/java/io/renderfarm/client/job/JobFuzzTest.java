package io.renderfarm.client.job;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.testkit.Fuzzer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Any bytes, given as a job file or a list, are read or refused with the file's name. No source is opened. */
public class JobFuzzTest {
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

    public static final class ReadList {
        public static void fuzzerTestOneInput(byte[] input) throws IOException {
            Path file = Fuzzer.asFile("list.csv", input);
            try {
                SourceList.read(file, null, source -> assertThat(source.place()).startsWith(file.toString()));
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

    @Test
    void lists() throws Exception {
        String table =
                "source,group,relative_path\r\n\"a, \"\"b\"\".jpg\",2.0,x/a.jpg\r\nhttp://127.0.0.1/b.png,-1,\r\n";
        List<byte[]> seeds = new ArrayList<>(Fuzzer.texts(
                table, "\uFEFFsep=;\nPhotos\n Source ;Group\nb\\é.jpg;1\n\n", "# remark\n'a.jpg'\n b/c.png \r"));
        seeds.add(table.getBytes(UTF_16));
        Fuzzer.run("lists", ReadList.class, 10_000, seeds);
    }
}
