package io.renderfarm.client.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.JobSummary.State;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.lifecycle.ManualClock;
import java.io.ByteArrayInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalJobsTest {
    private static final String NAME = "0123456789ab";
    private static final Invocation INVOCATION = Invocation.of(List.of("in"), Path.of("/srv"), Map.of(), false);

    @TempDir
    private Path folder;

    private final ManualClock clock = new ManualClock();
    private LocalJobs jobs;
    private LocalJob job;

    @BeforeEach
    void create() throws IOException {
        jobs = new LocalJobs(List.of(folder.resolve("state/jobs")));
        job = jobs.create(NAME);
    }

    private static JobSummary summary(State state, Integer exitCode) {
        return new JobSummary(
                NAME,
                "in -> out",
                "me@here",
                0,
                state,
                null,
                new JobSummary.Times(1000, 2000L, null, 5),
                Tally.NONE,
                List.of(),
                List.of(),
                exitCode,
                null,
                JobSummary.Products.NONE);
    }

    @Test
    void aJobTakesOrdersOnlyWhileItRunsAndEachOnce() throws IOException {
        assertThat(job.order(JobOrder.CANCEL)).isFalse();
        try (JobRecordWriter writer =
                JobRecordWriter.open(job, INVOCATION, summary(State.RUNNING, null), false, clock)) {
            assertThat(job.order(JobOrder.PAUSE)).isTrue();
            assertThat(job.order(JobOrder.RESUME)).isTrue();
            assertThat(writer.newOrders()).containsExactly(JobOrder.PAUSE, JobOrder.RESUME);
            assertThat(writer.newOrders()).isEmpty();
            job.order(JobOrder.CANCEL);
        }
        assertThat(job.summary().orElseThrow().state()).isEqualTo(State.VANISHED);
        assertThat(job.order(JobOrder.CANCEL)).isFalse();
        try (JobRecordWriter resumed =
                JobRecordWriter.open(job, INVOCATION, summary(State.RUNNING, null), false, clock)) {
            assertThat(resumed.newOrders()).isEmpty();
        }
    }

    @Test
    void theEndIsRecordedWhenNoNewFileCanBeWrittenAndNothingIsWrittenAfterIt() throws IOException {
        try (JobRecordWriter writer =
                JobRecordWriter.open(job, INVOCATION, summary(State.RUNNING, null), true, clock)) {
            Path inTheWay = Files.createDirectories(job.folder().resolve("summary.json.new/in the way"));
            assertThatIOException().isThrownBy(() -> writer.update(summary(State.PAUSED, null)));
            writer.update(summary(State.ENDED, 0));
            Files.delete(inTheWay);
            clock.advance(Duration.ofMinutes(1));
            writer.update(summary(State.RUNNING, null));
        }
        assertThat(job.summary()).contains(summary(State.ENDED, 0));
        assertThat(job.folder().toFile().list()).containsExactlyInAnyOrder("lock", "summary.json", "summary.json.new");
    }

    @Test
    void aNameReachesNothingButAJob() {
        assertThat(jobs.find(NAME)).contains(job);
        assertThat(List.of("", ".", "..", "../jobs/" + NAME, "\0"))
                .allMatch(name -> jobs.find(name).isEmpty());
    }

    @Test
    void aFileThatAnEarlierReleaseLeftIsNoJob() throws IOException {
        Files.createFile(job.folder().resolveSibling("aaaaaaaaaaaa"));
        assertThat(jobs.all()).containsExactly(job);
        assertThat(jobs.find("aaaaaaaaaaaa")).isEmpty();
    }

    @Test
    void readsARecordThatAnEditorSavedAsUtf8() throws IOException {
        Files.writeString(job.folder().resolve("invocation.json"), """
                \uFEFF{"version":1,"arguments":["été"],"withheld":[],"folder":"/srv","variables":{},"piped":false}
                """);
        assertThat(job.invocation().orElseThrow().arguments()).containsExactly("été");
    }

    @Test
    void readsARecordOfVersion1() throws IOException {
        Files.writeString(job.folder().resolve("invocation.json"), """
                {"version":1,"arguments":["in"],"withheld":[],"folder":"/srv","variables":{},"piped":false}
                """);
        Files.writeString(job.folder().resolve("summary.json"), """
                {"version":1,"job":"0123456789ab","state":"ended","label":"in -> out","client":"me@here","priority":0,
                "waitingFor":null,"submitted":"1970-01-01T00:00:01Z","started":"1970-01-01T00:00:02Z","ended":null,
                "elapsedMillis":5,"exitCode":3,"stopped":null,"status":0,"total":0,"complete":0,"skipped":0,"errored":0,
                "aborted":0,"errors":[],"groups":[],"notes":[],"passedOver":0,"passedOverKinds":{},"engines":{},
                "files":0,"bytesRead":0,"bytesWritten":0,"alsoWritten":[],"alsoUpToDate":[],"stale":0,"pruned":[],
                "notPruned":null,"failureList":null}
                """);
        assertThat(job.invocation()).contains(INVOCATION);
        assertThat(job.summary()).contains(summary(State.ENDED, 3));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"''|is damaged", "{\"version\":1|is damaged", "{\"version\":1}|is damaged", "{\"version\":2}|later"
            })
    void aRecordThatCannotBeReadIsNamed(String text, String cause) throws IOException {
        Path summary = Files.writeString(job.folder().resolve("summary.json"), text);
        Path invocation = Files.writeString(job.folder().resolve("invocation.json"), text);
        assertThatIOException().isThrownBy(job::summary).withMessageContainingAll(summary.toString(), cause);
        assertThatIOException().isThrownBy(job::invocation).withMessageContainingAll(invocation.toString(), cause);
    }

    @Test
    void manyJobsThatSucceededPushOutNeitherACrashedOneNorARunningOne() throws IOException {
        LocalJob crashed = jobs.create("ffffffffffff");
        crashed.write(INVOCATION, false);
        try (JobLock running = JobLock.take(job.lock())) {
            for (LocalJob oldest : List.of(crashed, job)) {
                Files.setLastModifiedTime(oldest.folder(), FileTime.fromMillis(0));
            }
            for (int i = 1; i <= 600; i++) {
                Files.setLastModifiedTime(jobs.create("%012d".formatted(i)).folder(), FileTime.fromMillis(i * 1000L));
            }

            LocalJobs.forgetOldOnes(job);
        }
        assertThat(jobs.all()).hasSize(202).contains(crashed, job);
        assertThat(jobs.find("000000000401")).isPresent();
        assertThat(jobs.find("000000000400")).isEmpty();
    }

    @Test
    void aLongLogKeepsItsLatestLinesWholeInTwoFiles() throws IOException {
        try (OutputStream appender = new FileOutputStream(job.log().toFile(), true)) {
            JobLog log = new JobLog(job.log(), appender, clock);
            clock.advance(Duration.ofDays(31 * 365));
            log.stampFromNowOn();
            PrintStream lines = new PrintStream(log, true, UTF_8);
            for (int i = 1; i <= 1200; i++) {
                lines.print("x".repeat(10_000) + " " + i + "\n");
            }
        }
        Path earlier = job.folder().resolve("log.1");
        List<String> kept = (Files.readString(earlier) + Files.readString(job.log()))
                .lines()
                .toList();
        assertThat(Files.size(earlier)).isBetween(4_900_000L, 5_000_000L);
        assertThat(kept).hasSizeBetween(500, 1000);
        for (int i = 0; i < kept.size(); i++) {
            assertThat(kept.get(i)).startsWith("2000-12-2").endsWith("x " + (1201 - kept.size() + i));
        }
    }

    /** The padding puts the last line at the start, across the end of the first piece that is read, and far beyond. */
    @ParameterizedTest
    @CsvSource({"0,UTF-8", "65520,UTF-8", "65536,UTF-8", "200000,UTF-8", "0,UTF-16LE", "32760,UTF-16BE"})
    void aPipedListIsReadBackWholeAndKeptOnlyIfItHoldsNoSecret(int padding, Charset charset) throws IOException {
        for (String last : List.of("http://h/é.jpg?id=5", "http://me:sesame@h/é.jpg\nmore")) {
            byte[] list = ("a.jpg\n".repeat(padding).substring(0, padding) + "\n" + last).getBytes(charset);
            Files.deleteIfExists(job.list());

            Optional<byte[]> notKept = PipedList.keep(new ByteArrayInputStream(list), job);

            assertThat(PipedList.isKept(job)).isEqualTo(!last.contains("sesame"));
            try (InputStream in = PipedList.open(job, notKept)) {
                assertThat(in.readAllBytes()).isEqualTo(list);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "session-3.scope, KillUserProcesses=yes, '', ana, true",
        "session-c1.scope, '#KillUserProcesses=yes', '', ana, true",
        "session-3.scope, '#KillUserProcesses=no', '', ana, false",
        "session-3.scope, KillUserProcesses=yes, KillUserProcesses = no, ana, false",
        "session-3.scope, KillUserProcesses=yes, '', root, false",
        "session-3.scope, KillUserProcesses=yes, KillExcludeUsers=bo ana, ana, false",
        "session-3.scope, KillUserProcesses=no, KillOnlyUsers=ana, ana, true",
        "user@1000.service/run-r1.scope, KillUserProcesses=yes, '', ana, false"
    })
    void logindsSettingsTellWhetherLoggingOutEndsAJob(
            String unit, String main, String dropIn, String user, boolean ends) throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("proc/self")).resolve("cgroup"),
                "0::/user.slice/user-1000.slice/" + unit + "\n");
        Path dropIns = Files.createDirectories(folder.resolve("etc/systemd/logind.conf.d"));
        Files.writeString(dropIns.resolveSibling("logind.conf"), "[Login]\n" + main + "\n");
        Files.writeString(dropIns.resolve("site.conf"), "[Login]\n" + dropIn + "\n");

        assertThat(Logout.endsJobs(folder, user)).isEqualTo(ends);
    }
}
