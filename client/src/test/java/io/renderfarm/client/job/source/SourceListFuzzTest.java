package io.renderfarm.client.job.source;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.text.DataOptions;
import io.renderfarm.testkit.Fuzzer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Any bytes, given as a list, are read or refused with the file's name. No source is opened. */
public class SourceListFuzzTest {
    public static final class ReadList {
        public static void fuzzerTestOneInput(byte[] input) throws IOException {
            Path file = Fuzzer.asFile("list.csv", input);
            try {
                SourceList.read(
                        file,
                        DataOptions.USUAL,
                        source -> assertThat(source.place()).startsWith(file.toString()));
            } catch (IOException | BadJobException e) {
                assertThat(e.getMessage()).startsWith(file.toString());
            }
        }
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
