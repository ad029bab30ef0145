package io.renderfarm.client.farm.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.farm.schedule.Simulation.Job;
import io.renderfarm.client.farm.schedule.Simulation.Kind;
import io.renderfarm.client.farm.schedule.Simulation.Machine;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Thousands of seeded farms. To look into one, run with {@code -Dseed=N}. */
class SchedulerSimulationTest {
    /** The time for news to reach the scheduler and for a task to be recalled and sent on, a few times over. */
    private static final int SLACK = 15 * Simulation.LATENCY;

    private static void forSeeds(int count, boolean faulty, Consumer<Simulation> check) {
        forSeeds(count, faulty, Company.NONE, check);
    }

    private static void forSeeds(int count, boolean faulty, Company company, Consumer<Simulation> check) {
        Long only = Long.getLong("seed");
        for (long seed :
                only != null ? new long[] {only} : LongStream.range(0, count).toArray()) {
            try {
                Simulation simulation = new Simulation(seed, faulty, company);
                simulation.run();
                check.accept(simulation);
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
            }
        }
    }

    @Test
    void whateverFailsEachTaskEndsExactlyOnceAndOnlyTheGuiltyAreBlamed() {
        forSeeds(3_000, true, SchedulerSimulationTest::eachEndsOnceAsItIsDueTo);
    }

    @Test
    void aPauseLosesNothingWhateverFailsAndHoweverLongItLasts() {
        forSeeds(1_000, true, Company.PAUSES, SchedulerSimulationTest::eachEndsOnceAsItIsDueTo);
    }

    @Test
    void nothingStartsDuringAPauseAndNothingRunsTwiceAfterIt() {
        forSeeds(1_000, false, Company.PAUSES, farm -> {
            eachEndsOnceAsItIsDueTo(farm);
            for (Job job : farm.jobs) {
                assertThat(job.starts).isOne();
                assertThat(farm.pauses)
                        .noneMatch(pause -> job.started > pause.from() + SLACK && job.started < pause.to());
            }
        });
    }

    @Test
    void tasksLeaveAWorkerThatAHigherJobHasTakenAndWaitForItOnlyIfNoOtherWillDo() {
        forSeeds(300, false, Company.HIGHER_JOB, farm -> {
            eachEndsOnceAsItIsDueTo(farm);
            List<Machine> others = farm.machines.subList(0, farm.machines.size() - 1);
            for (Job job : farm.jobs) {
                assertThat(job.starts).isOne();
                assertThat(job.started < Simulation.OUTRANKED_UNTIL)
                        .as("ID %d started before the higher job had left", job.id)
                        .isEqualTo(others.stream().anyMatch(machine -> machine.canDo(job)));
            }
        });
    }

    private static void eachEndsOnceAsItIsDueTo(Simulation farm) {
        for (Job job : farm.jobs) {
            String due = switch (job.kind) {
                case GOOD -> "COMPLETE";
                case BAD -> "BAD_INPUT";
                case POISON -> "CRASH";
            };
            assertThat(job.ends).hasSize(1).isSubsetOf(due, job.userCancelled ? "ABORTED" : due);
            assertThat(job.workersKilled).isLessThanOrEqualTo(job.kind == Kind.POISON ? 1 : 0);
        }
    }

    @Test
    void withoutFaultsNothingRunsTwiceAndNoTaskStartsWhileALowerIdWaits() {
        forSeeds(1_000, false, farm -> {
            for (Job job : farm.jobs) {
                assertThat(job.starts).isOne();
                for (Job lower : farm.jobs) {
                    if (lower.id < job.id
                            && job.machine.canDo(lower)
                            && lower.offered + SLACK < job.started
                            && job.started + SLACK < lower.started
                            && !overtaken(farm, lower, job.started)) {
                        throw new AssertionError("ID " + job.id + " started at " + job.started + " while ID " + lower.id
                                + " waited from " + lower.offered + " to " + lower.started);
                    }
                }
            }
        });
    }

    /** Whether a yet lower ID arrived at about that time, and so may have taken the slot that this one was about to get. */
    private static boolean overtaken(Simulation farm, Job job, long at) {
        return farm.jobs.stream().anyMatch(other -> other.id < job.id && Math.abs(other.offered - at) <= SLACK);
    }

    @Test
    void withoutFaultsNoSlotIdlesWhileATaskWaits() {
        forSeeds(1_000, false, farm -> {
            for (Machine machine : farm.machines) {
                List<Job> own =
                        farm.jobs.stream().filter(job -> job.machine == machine).toList();
                for (Job waiter : farm.jobs.stream().filter(machine::canDo).toList()) {
                    // A slot that is idle for SLACK within the wait is so from the wait's start or from some task's
                    // end.
                    LongStream.concat(
                                    LongStream.of(waiter.offered), own.stream().mapToLong(job -> job.finished))
                            .filter(from -> from >= waiter.offered && from + SLACK < waiter.started)
                            .forEach(from -> assertThat(own.stream()
                                            .filter(job -> job.finished > from && job.started <= from + SLACK)
                                            .count())
                                    .as("tasks on a worker from %d, while one waits until %d", from, waiter.started)
                                    .isGreaterThanOrEqualTo(machine.slots));
                }
            }
        });
    }
}
