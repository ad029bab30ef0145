package io.renderfarm.client.watch.status;

import static io.renderfarm.client.watch.status.Farms.HOSTILE;
import static io.renderfarm.client.watch.status.Farms.farm;
import static io.renderfarm.client.watch.status.Farms.job;
import static io.renderfarm.client.watch.status.Farms.silent;
import static io.renderfarm.client.watch.status.Farms.worker;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.text.Columns;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusTableTest {
    private static final Address REGISTRY = new Address("hub", 1099);

    private static List<String> table(FarmStatus farm, int rows, int columns) {
        return new StatusTable(FarmView.of(farm), REGISTRY, columns)
                .lines(rows).stream().map(line -> line.render(columns, false)).toList();
    }

    @Test
    void showsEachWorkerAndEachGroupWithItsRateAndTimeLeft() {
        FarmStatus farm = farm(
                List.of(
                        worker("node-10", "a.jpg", "b.jpg"),
                        worker("node-2"),
                        silent("pluto", 12_000),
                        silent("mars", 5_000),
                        worker("leaving", "c.jpg")),
                job("j1", "photos", new JobStatus.Failure(1, "cut.jpg", "the file ends early", "node-2")));

        assertThat(String.join("\n", table(farm, 100, 80))).isEqualTo("""
                hub:1099  3 workers (+2 down), 3/12 slots busy, 18.8 images/s

                WORKER   STATE     SLOTS   DONE  ERRORS  IMG/S    MEMORY  ENGINE       HEARD
                leaving  draining    1/4  1,204       2    6.3  312.0 MB  vips 8.14.1    now
                  c.jpg
                mars     silent      -/4  1,204       2      -         -  vips 8.14.1    5 s
                node-2   idle        0/4  1,204       2    0.0  312.0 MB  vips 8.14.1    now
                node-10  busy        2/4  1,204       2   12.5  312.0 MB  vips 8.14.1    now
                  a.jpg, b.jpg
                pluto    lost        -/4  1,204       2      -         -  vips 8.14.1   12 s

                Job j1  photos  studio@atlas
                  1 min 2 s so far, 20.0 images/s, 50 s left
                   ID  PROGRESS                          DONE  ERRORS  STATUS
                    0  [##################] 100%      200/200       0  COMPLETE
                    1  [#########---------]  50%    997/2,000       3  LOADING|ERRORED|COMPLETE
                  all  [#########---------]  54%  1,197/2,200       3  LOADING|ERRORED|COMPLETE
                  last error: cut.jpg: the file ends early""");
    }

    @Test
    void anEmptyFarmSaysWhatToStart() {
        assertThat(table(farm(List.of()), 24, 80)).contains("  renderfarm worker --registry hub:1099");
    }

    @Test
    void runningJobsComeFirstAndOnlyTheLatestEndedOnesFollow() {
        JobStatus[] jobs = IntStream.range(0, 6)
                .mapToObj(i -> i == 4 ? job("j4", "") : job("j" + i, "", JobSummary.State.ENDED, (long) i))
                .toArray(JobStatus[]::new);

        assertThat(table(farm(List.of(), jobs), 100, 80))
                .filteredOn(line -> line.startsWith("Job"))
                .containsExactly(
                        "Job j4  studio@atlas", "Job j5  studio@atlas", "Job j3  studio@atlas", "Job j2  studio@atlas");
    }

    @ParameterizedTest
    @CsvSource({"WAITING, running", "PAUSED, paused", "VANISHED, lost", "ENDED, ended"})
    void peopleSeeTheWordThatJobsUsesAndScriptsKeepTheirValue(JobSummary.State state, String forScripts) {
        var farm = farm(List.of(), job("j1", "", state, state.isOver() ? 1L : null));

        assertThat(table(farm, 100, 80)).anyMatch(line -> line.startsWith("  " + state));
        assertThat(StatusJson.of(FarmView.of(farm))).contains("\"state\":\"" + forScripts + "\"");
    }

    @Test
    void aJobThatEndedOrLostItsClientHasNoRateOrTimeLeft() {
        JobView lost = new JobView(job("j1", "", JobSummary.State.VANISHED, 1L));

        assertThat(lost.rate()).isZero();
        assertThat(lost.left()).isEmpty();
        assertThat(lost.pace()).isEqualTo("vanished: its client stopped answering after 1 min 2 s");
        assertThat(new JobView(job("j1", "", JobSummary.State.ENDED, 1L)).pace())
                .isEqualTo("ended after 1 min 2 s");
        assertThat(new Tally(0, 9, 100_000_000, 99_999_999, 0, 0, 0).percent()).isEqualTo(99);
    }

    @Test
    void aShortWindowKeepsTheJobAndTheWorkersInTrouble() {
        List<FarmStatus.Worker> workers = new ArrayList<>(List.of(silent("zeta", 9_000)));
        IntStream.range(0, 199).forEach(i -> workers.add(worker("node-" + i, "a.jpg")));

        List<String> lines = table(farm(workers, job("j1", "photos")), 24, 80);

        assertThat(lines).hasSize(24).contains("… and 185 more").anyMatch(line -> line.matches("zeta +lost .*"));
        assertThat(lines.get(23)).contains("1,197/2,200");
    }

    @Test
    void anyNamesFitTheWindowAndCarryNoCommands() {
        String[] parts = {HOSTILE, "東京", "🌅", "e\u0301", "render-worker-7d9f8b6c5d-", " ", "a"};
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            Supplier<String> name = () -> random.ints(1 + random.nextInt(12), 0, parts.length)
                    .mapToObj(i -> parts[i])
                    .collect(Collectors.joining());
            FarmStatus farm = farm(
                    List.of(worker(name.get(), name.get(), name.get()), silent(name.get() + "z", 600_000)),
                    job(name.get(), name.get(), new JobStatus.Failure(1, name.get(), name.get(), null)));
            int rows = 1 + random.nextInt(30);
            int columns = seed % 2 == 0 ? 80 : 10 + random.nextInt(150);

            assertThat(table(farm, rows, columns))
                    .as("seed %d", seed)
                    .hasSizeLessThanOrEqualTo(rows)
                    .allMatch(line -> Columns.width(line) <= columns)
                    .noneMatch(line -> line.matches("(?s).*[\\p{Cc}\u202e].*"));
            assertThat(table(farm, 100, 80)).as("seed %d", seed).anyMatch(line -> line.endsWith(" 10 min"));
        }
    }
}
