package io.renderfarm.client.watch.status;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.JobSummary.State;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.text.Columns;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JobsTableTest {
    /** Its minute says when it was submitted and, if it is over, when it ended. */
    private static JobSummary job(String name, State state, int priority, int minute, String label, String error) {
        int errored = error == null ? 0 : 2;
        return new JobSummary(
                name,
                label,
                "ana@studio",
                priority,
                state,
                state == State.WAITING ? "a worker" : null,
                new JobSummary.Times(minute * 60_000L, null, state.isOver() ? minute * 60_000L : null, 65_000),
                new Tally(0, 0, 1200, 1000, 100, errored, 0),
                List.of(),
                error == null ? List.of() : List.of(new JobSummary.Errored("a.jpg", 0, error, Cause.BAD_INPUT, null)),
                state == State.ENDED ? Integer.valueOf(errored / 2) : null,
                null,
                JobSummary.Products.NONE);
    }

    private static List<String> table(List<JobSummary> jobs, boolean all, int columns) {
        return JobsTable.lines(jobs, all, columns, ZoneOffset.ofHours(2)).stream()
                .map(line -> line.render(Integer.MAX_VALUE, false))
                .toList();
    }

    @Test
    void theQueueComesFirstAndEachJobSaysWhatHoldsItUp() {
        List<JobSummary> jobs = List.of(
                job("good", State.ENDED, 0, 1, "a -> b", null),
                job("bad", State.ENDED, 0, 2, "a -> c", "is damaged"),
                job("gone", State.RUNNING, 0, 3, "a -> d", null).vanished(180_000),
                job("old", State.PAUSED, 0, 4, "a -> e", null),
                job("urgent", State.WAITING, 5, 5, "a -> f", null));

        assertThat(String.join("\n", table(jobs, false, 120))).isEqualTo("""
                JOB     STATE     WHO         SUBMITTED          TIME         DONE  WHAT
                urgent  waiting   ana@studio  Jan 01 02:05  1 min 5 s  1,100/1,200  a -> f
                    waiting for a worker; priority 5
                old     paused    ana@studio  Jan 01 02:04  1 min 5 s  1,100/1,200  a -> e
                gone    vanished  ana@studio  Jan 01 02:03  1 min 5 s  1,100/1,200  a -> d
                    its client vanished
                bad     ended     ana@studio  Jan 01 02:02  1 min 5 s  1,100/1,200  a -> c
                    exit 1: 2 images errored, such as a.jpg: is damaged
                good    ended     ana@studio  Jan 01 02:01  1 min 5 s  1,100/1,200  a -> b""");
    }

    @Test
    void longAndHostileTextsFitEightyColumnsAndSteerNoTerminal() {
        String text = "写真 \u001b[2J\n".repeat(30);
        assertThat(table(List.of(job("0123456789ab", State.ENDED, 0, 1, text, text)), false, 80))
                .hasSizeGreaterThan(3)
                .allSatisfy(line -> {
                    assertThat(Columns.width(line)).isLessThanOrEqualTo(80);
                    assertThat(line).doesNotContain("\u001b", "\n");
                });
    }

    @Test
    void onlyTheLastTwentyThatAreOverShowUnlessAllAreAskedFor() {
        List<JobSummary> jobs = IntStream.range(0, 60)
                .mapToObj(i -> job("job" + i, i < 30 ? State.ENDED : State.RUNNING, 0, i, "a -> b", null))
                .toList();

        assertThat(table(jobs, true, 120)).hasSize(61);
        List<String> usual = table(jobs, false, 120);
        assertThat(usual).hasSize(52).endsWith("10 earlier jobs; --all shows them");
        assertThat(usual.get(50)).startsWith("job10 ");
    }
}
