package io.renderfarm.api.internal.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SummaryJsonTest {
    /** As version 1 of the registry's history holds it. It must go on opening. */
    private static final String STORED = """
            {"job":"k3","state":"ended","label":"Z\\u00FCrich\\n -> out","client":"studio@atlas","priority":-2,
            "waitingFor":null,"submitted":"2001-09-09T01:46:40Z","started":"2001-09-09T01:46:40.250Z",
            "ended":"2001-09-09T01:47:40Z","elapsedMillis":60000,"exitCode":1,"stopped":"the disk is full","status":14,
            "statusText":"ABORTED|ERRORED|COMPLETE","total":10,"complete":4,"skipped":3,"errored":1,"aborted":2,
            "errors":[{"source":"a.jpg","group":7,"reason":"empty","cause":"BAD_INPUT","worker":"io"}],
            "groups":[{"id":7,"status":8,"statusText":"COMPLETE","total":1,"complete":1,"skipped":0,"errored":0,"aborted":0}],
            "notes":[{"note":"frames dropped","count":2,"source":"b.gif","rows":["r.csv:2"]}],"passedOver":5,
            "passedOverKinds":{".txt":5},"engines":{"vips":["io"]},"files":8,"bytesRead":5000000000,"bytesWritten":9,
            "alsoWritten":["report.html"],"alsoUpToDate":["a.gif"],"stale":6,"pruned":["old.jpg"],"notPruned":"why",
            "failureList":"out/failed.txt","unclaimed":2,"replaced":["out/c.jpg"],"kept":["out/d.jpg"],
            "backupFolder":"out/backups"}""".replace("\n", "");

    private static final Tally ALL = new Tally(0, 14, 10, 4, 3, 1, 2);
    private static final JobSummary.Times TIMES =
            new JobSummary.Times(1_000_000_000_000L, 1_000_000_000_250L, 1_000_000_060_000L, 60_000);

    private static JobSummary withText(String text, int times) {
        List<String> texts = Collections.nCopies(times, text);
        return new JobSummary(
                "k3",
                text,
                "me",
                0,
                JobSummary.State.WAITING,
                text,
                TIMES,
                ALL,
                Collections.nCopies(times, ALL),
                Collections.nCopies(times, new JobSummary.Errored(text, 0, text, Cause.BAD_INPUT, text)),
                null,
                text,
                new JobSummary.Products(
                        Collections.nCopies(times, new JobSummary.Remark(text, 1, text, texts)),
                        0,
                        Map.of(text, 1),
                        Map.of(text, texts),
                        0,
                        0,
                        0,
                        texts,
                        texts,
                        0,
                        texts,
                        text,
                        text,
                        0,
                        texts,
                        texts,
                        text));
    }

    private static JobSummary read(String line) throws IOException {
        return SummaryJson.read(Json.read(line));
    }

    @Test
    void everyFieldIsWrittenAndReadUnderItsName() throws IOException {
        JobSummary job = new JobSummary(
                "k3",
                "Zürich\n -> out",
                "studio@atlas",
                -2,
                JobSummary.State.ENDED,
                null,
                TIMES,
                ALL,
                List.of(new Tally(7, 8, 1, 1, 0, 0, 0)),
                List.of(new JobSummary.Errored("a.jpg", 7, "empty", Cause.BAD_INPUT, "io")),
                1,
                "the disk is full",
                new JobSummary.Products(
                        List.of(new JobSummary.Remark("frames dropped", 2, "b.gif", List.of("r.csv:2"))),
                        5,
                        Map.of(".txt", 5),
                        Map.of("vips", List.of("io")),
                        8,
                        5_000_000_000L,
                        9,
                        List.of("report.html"),
                        List.of("a.gif"),
                        6,
                        List.of("old.jpg"),
                        "why",
                        "out/failed.txt",
                        2,
                        List.of("out/c.jpg"),
                        List.of("out/d.jpg"),
                        "out/backups"));

        assertThat(SummaryJson.of(job).toLine()).isEqualTo(STORED);
        assertThat(read(STORED)).isEqualTo(job);
        assertThat(read("{\"later\":[true,1.5]," + STORED.substring(1))).isEqualTo(job);
        assertThat(read(STORED.replaceFirst(",\"unclaimed.*", "}")).products())
                .extracting("failureList", "unclaimed", "replaced", "kept", "backupFolder")
                .containsExactly("out/failed.txt", 0L, List.of(), List.of(), null);
    }

    @Test
    void aDamagedLineIsRefusedOrReadAndNeverThrowsAnythingElse() {
        for (int length = 0; length < STORED.length(); length++) {
            String cut = STORED.substring(0, length);
            assertThatIOException().isThrownBy(() -> read(cut));
        }
        Random random = new Random(1);
        String marks = "{}[]\":,-9e.\\n\0\u00ff";
        int refused = 0;
        for (int i = 0; i < 5_000; i++) {
            StringBuilder line = new StringBuilder(STORED);
            int at = random.nextInt(line.length());
            line.replace(
                    at,
                    at + random.nextInt(3),
                    String.valueOf(marks.charAt(random.nextInt(marks.length()))).repeat(1 + 20 * random.nextInt(2)));
            try {
                read(line.toString());
            } catch (IOException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(2_500, 4_999);
    }

    @Test
    void aSummaryIsSmallWhateverTheJobAndCutsNoLetterInTwo() {
        JobSummary job = withText("😀".repeat(5_000), 100_000);

        assertThat(job.label()).isEqualTo("😀".repeat(249) + "…");
        assertThat(job.errors()).hasSize(50);
        assertThat(job.groups()).hasSize(50);
        assertThat(job.products().pruned()).hasSize(20);
    }

    @Test
    void noTextKeepsAPasswordOrASignatureEvenWhereItIsCut() {
        for (int before = 0; before < 520; before++) {
            String text = "x".repeat(before) + " https://me:hunter2@example.test/a.jpg?sig=opensesame";

            assertThat(SummaryJson.of(withText(text, 1)).toLine()).doesNotContain("me:h", "sig=o");
        }
    }
}
