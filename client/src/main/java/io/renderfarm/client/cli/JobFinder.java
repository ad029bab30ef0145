package io.renderfarm.client.cli;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobSummary;
import io.renderfarm.api.wire.JobSummary.State;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.local.LocalJob;
import io.renderfarm.client.local.LocalJobs;
import io.renderfarm.client.registry.FarmJobs;
import io.renderfarm.client.watch.status.JobWords;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reaches a job by its name: among this user's on this machine, and failing that on the farm, if one was named. */
final class JobFinder implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration FARM_POLL = Protocol.HEARTBEAT.dividedBy(2);

    /** The registry hears of a job that has just started only with its next heartbeat. */
    private static final Duration NEWS = Protocol.HEARTBEAT.multipliedBy(2);

    private static final Duration REGISTRY_AWAY = Duration.ofHours(1);
    private static final Duration OBEYING = Duration.ofSeconds(3);

    private final String name;
    private final Ticker clock;
    private final @Nullable LocalJob local;
    private final @Nullable Address registry;
    private final @Nullable FarmJobs farm;

    JobFinder(String name, FarmOptions options, Ticker clock) {
        this.clock = clock;
        this.name = name;
        this.local = LocalJobs.ofUser().find(name).orElse(null);
        this.registry = options.registry().orElse(null);
        this.farm = registry == null || local != null ? null : FarmJobs.at(registry, options.tls());
    }

    Optional<LocalJob> local() {
        return Optional.ofNullable(local);
    }

    /** The job's summary. An unknown name is a usage error. */
    JobSummary find() throws InterruptedException {
        try {
            if (farm == null) {
                // A job in a terminal writes its first summary just after it prints its name.
                for (long start = clock.nanos();
                        local != null && local.summary().isEmpty() && !isPast(start, NEWS); ) {
                    pause(POLL);
                }
                return localSummary();
            }
            for (long start = clock.nanos(); ; pause(POLL)) {
                Optional<JobSummary> job = farm.find(name);
                if (job.isPresent()) {
                    return job.get();
                }
                if (isPast(start, NEWS)) {
                    throw unknown(
                            "no job '" + name + "' is known at " + registry,
                            farm.names(),
                            "'renderfarm jobs' lists them");
                }
            }
        } catch (IOException e) {
            throw trouble(e);
        }
    }

    private JobSummary localSummary() throws IOException {
        Optional<JobSummary> job = local == null ? Optional.empty() : local.summary();
        return job.orElseThrow(() -> unknown(
                "you have no job '" + name + "' on this machine",
                LocalJobs.ofUser().all().stream().map(LocalJob::name).toList(),
                "for a job on a farm, add --registry HOST[:PORT]"));
    }

    private CliException unknown(String message, List<String> known, String advice) {
        return CliException.usage(message
                + Nearest.to(name, known)
                        .filter(near -> !near.equals(name))
                        .map(near -> "; did you mean '" + near + "'?")
                        .orElse("; " + advice));
    }

    private CliException trouble(IOException cause) {
        return new CliException(farm == null ? ExitCode.USAGE : ExitCode.NO_FARM, cause);
    }

    /** Whether it is over for certain. Only its own machine knows that a job which has vanished is dead. */
    boolean isSurelyOver(JobSummary job) {
        return farm == null ? job.state().isOver() : job.state() == State.ENDED;
    }

    /**
     * Waits until a job that was found is over, through restarts of the registry.
     *
     * @return nothing if {@code giveUp} said so first
     */
    Optional<JobSummary> awaitEnd(JobSummary found, BooleanSupplier giveUp, Consumer<String> notice)
            throws InterruptedException {
        JobSummary job = found;
        long answered = clock.nanos();
        VanishedJobGrace grace = new VanishedJobGrace(name, notice);
        while (!(farm == null ? job.state().isOver() : grace.isOver(job.state(), clock.nanos()))) {
            if (giveUp.getAsBoolean()) {
                return Optional.empty();
            }
            pause(farm == null ? POLL : FARM_POLL);
            try {
                job = farm == null ? localSummary() : farm.find(name).orElse(job.vanished(clock.epochMillis()));
                answered = clock.nanos();
            } catch (IOException e) {
                if (farm == null || isPast(answered, REGISTRY_AWAY)) {
                    throw trouble(e);
                }
                grace.registryIsAway(clock.nanos());
            }
        }
        return Optional.of(job);
    }

    /** Gives the job an order, and waits briefly until its state shows that. It is a usage error if the job is over. */
    void order(JobOrder order) throws InterruptedException {
        JobSummary job = find();
        try {
            if (job.state().isOver() || !pass(order)) {
                throw CliException.usage("job " + name + " is not running: it " + JobWords.ending(find()));
            }
        } catch (IOException e) {
            throw trouble(e);
        }
        for (long start = clock.nanos(); !shows(order, find().state()) && !isPast(start, OBEYING); ) {
            pause(POLL.dividedBy(2));
        }
    }

    private boolean pass(JobOrder order) throws IOException {
        return farm != null ? farm.order(name, order) : local != null && local.order(order);
    }

    private static boolean shows(JobOrder order, State state) {
        return state.isOver() || (order != JobOrder.CANCEL && (state == State.PAUSED) == (order == JobOrder.PAUSE));
    }

    private void pause(Duration time) throws InterruptedException {
        if (!clock.pause(time)) {
            throw new InterruptedException("interrupted while waiting for job " + name);
        }
    }

    private boolean isPast(long startNanos, Duration time) {
        return clock.nanos() - startNanos >= time.toNanos();
    }

    @Override
    public void close() {
        if (farm != null) {
            farm.close();
        }
    }
}
