package io.renderfarm.server.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.json.SummaryJson;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.testkit.Fuzzer;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Any line of a history is refused, or gives a job that can be saved and read again. */
public class HistoryFuzzTest {
    public static final class ReadLine {
        public static void fuzzerTestOneInput(byte[] input) throws IOException {
            JobSummary job;
            try {
                job = SummaryJson.read(Json.read(new String(input, ISO_8859_1)));
            } catch (IOException damaged) {
                return;
            }
            JobSummary again = SummaryJson.read(Json.read(SummaryJson.of(job).toLine()));
            assertThat(again.times()).isEqualTo(job.times());
            assertThat(again.all()).isEqualTo(job.all());
        }
    }

    @Test
    void lines() throws Exception {
        String line =
                SummaryJson.of(JobBookTest.job("j", JobSummary.State.ENDED)).toLine();
        String error = "{\"source\":\"http://a:b@c/?sig=d\",\"group\":1,\"reason\":\"\\u00e9\",\"cause\":\"CRASH\"}";
        Fuzzer.run(
                "history",
                ReadLine.class,
                10_000,
                Fuzzer.texts(line, line.replace("\"errors\":[", "\"errors\":[" + error)));
    }
}
