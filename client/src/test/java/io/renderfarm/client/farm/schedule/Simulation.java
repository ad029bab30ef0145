package io.renderfarm.client.farm.schedule;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.Event;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A farm in simulated time around the real scheduler. Everything that happens follows from the seed. */
final class Simulation {
    /** The longest that a message takes, either way. */
    static final int LATENCY = 3;

    static final int OUTRANKED_UNTIL = 300_000;

    private static final int LEASE = 7_000;
    private static final int TIME_LIMIT = 3_600_000;

    enum Kind {
        GOOD,
        BAD,
        POISON
    }

    static final class Job extends FakeTask {
        final Kind kind;
        final int cost;
        long offered = -1;
        long started = -1;
        long finished;
        int starts;
        int workersKilled;
        int faults;
        boolean userCancelled;
        Machine machine;

        Job(int id, Kind kind, int cost, String... filters) {
            super(id, null, filters);
            this.kind = kind;
            this.cost = cost;
        }
    }

    record Pause(long from, long to) {}

    private record Timer(long at, long order, Runnable action) {}

    final List<Job> jobs = new ArrayList<>();
    final List<Machine> machines = new ArrayList<>();

    final List<Pause> pauses = new ArrayList<>();
    private final Company company;
    private boolean paused;
    private final Random random;
    private final boolean faulty;
    private final PriorityQueue<Timer> timers =
            new PriorityQueue<>(Comparator.comparingLong(Timer::at).thenComparingLong(Timer::order));
    private long now;
    private long timersMade;
    private final Scheduler<Task> scheduler =
            new Scheduler<>(() -> now, Duration.ofMinutes(1), Duration.ofMinutes(1), false);

    Simulation(long seed, boolean faulty, Company company) {
        this.company = company;
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.faulty = faulty;
    }

    void run() {
        for (int i = 1 + random.nextInt(5); i > 0; i--) {
            machines.add(new Machine(1 + random.nextInt(3), machines.isEmpty() || random.nextBoolean()));
        }
        int scale = random.nextBoolean() ? 20 : 900;
        for (int wave = random.nextInt(3); wave >= 0; wave--) {
            List<Job> batch = Stream.generate(() -> job(scale))
                    .limit(1 + random.nextInt(30))
                    .toList();
            after(random.nextInt(10 * scale), () -> batch.forEach(this::offer));
        }
        for (int i = faulty ? random.nextInt(5) : 0; i > 0; i--) {
            after(random.nextInt(20 * scale), this::fault);
        }
        for (long i = company == Company.PAUSES ? 1 + random.nextInt(3) : 0, free = 0; i > 0; i--) {
            long from = free + 1 + random.nextInt(10 * scale);
            free = from + 1 + random.nextInt(random.nextBoolean() ? 2 * LATENCY : 100_000);
            pauses.add(new Pause(from, free));
            after(from, () -> pause(true));
            after(free, () -> pause(false));
        }
        if (company == Company.HIGHER_JOB) {
            Machine taken = machines.get(machines.size() - 1);
            taken.outranked = true;
            after(OUTRANKED_UNTIL, () -> {
                taken.outranked = false;
                taken.fill();
            });
        }
        tick();
        while (now < TIME_LIMIT && !timers.isEmpty()) {
            Timer next = timers.poll();
            now = next.at();
            next.action().run();
            scheduler.dispatch();
            if (paused && scheduler.starved()) {
                throw new AssertionError("a paused job waits for a worker");
            }
        }
    }

    private void pause(boolean pause) {
        paused = pause;
        if (pause) {
            scheduler.pause();
        } else {
            scheduler.resume();
        }
    }

    private Job job(int scale) {
        boolean mayPoison =
                faulty && jobs.stream().filter(job -> job.kind == Kind.POISON).count() < 2;
        Kind kind = random.nextInt(15) == 0 ? Kind.BAD : mayPoison && random.nextInt(40) == 0 ? Kind.POISON : Kind.GOOD;
        String[] filters = random.nextInt(6) == 0 ? new String[] {"plugin"} : new String[0];
        Job job = new Job(random.nextInt(5) - 1, kind, 1 + random.nextInt(scale), filters);
        jobs.add(job);
        return job;
    }

    private void offer(Job job) {
        job.offered = now;
        scheduler.offer(job);
    }

    private void tick() {
        if (jobs.stream().anyMatch(job -> job.ends.isEmpty())) {
            after(100, this::tick);
        }
    }

    private void after(long millis, Runnable action) {
        timers.add(new Timer(now + millis, timersMade++, action));
    }

    private void fault() {
        Machine victim = machines.get(random.nextInt(machines.size()));
        switch (random.nextInt(5)) {
            case 0 -> victim.die(random.nextBoolean() ? LATENCY : LEASE);
            case 1 -> victim.freeze(random.nextInt(2 * LEASE));
            case 2 -> victim.drain();
            case 3 -> victim.flaky = true;
            default -> {
                Job job = jobs.get(random.nextInt(jobs.size()));
                job.userCancelled = true;
                scheduler.cancel(job);
            }
        }
    }

    /** A worker, and the wires to it: each delivers in order, after a delay, and not while it is frozen. */
    final class Machine implements WorkerCommands<Task> {
        final int slots;
        final boolean hasPlugin;

        private final ConnectedWorker<Task> connected;
        private final int slowness = 1 + random.nextInt(3);
        private final TreeSet<Assignment<Task>> waiting = new TreeSet<>(Assignment.BY_PRIORITY);
        private final Set<Assignment<Task>> running = new HashSet<>();
        private final Queue<Runnable> inbound = new ArrayDeque<>();
        private final Queue<Event> outbound = new ArrayDeque<>();
        private long frozenUntil;
        private boolean dead;
        private boolean lost;
        private boolean draining;
        private boolean flaky;
        private boolean outranked;

        Machine(int slots, boolean hasPlugin) {
            this.slots = slots;
            this.hasPlugin = hasPlugin;
            String[] filters = hasPlugin ? new String[] {"plugin"} : new String[0];
            connected = scheduler.join(FakeTask.worker("w" + timersMade++, slots, Set.of(), filters), this);
        }

        boolean canDo(Job job) {
            return hasPlugin || job.needs.filters().isEmpty();
        }

        private void whenAwake(long millis, Runnable action) {
            after(millis, () -> {
                if (now < frozenUntil) {
                    whenAwake(frozenUntil - now, action);
                } else if (!dead) {
                    action.run();
                }
            });
        }

        private void receive(Runnable message) {
            inbound.add(message);
            whenAwake(random.nextInt(LATENCY + 1), () -> {
                inbound.remove().run();
                fill();
            });
        }

        private void say(Event event) {
            outbound.add(event);
            whenAwake(random.nextInt(LATENCY + 1), () -> scheduler.heard(connected, outbound.remove()));
            if (faulty && !(event instanceof Event.Started) && random.nextInt(20) == 0) {
                say(event);
            }
        }

        private void fill() {
            while (!waiting.isEmpty() && (draining || (!outranked && running.size() < slots))) {
                Assignment<Task> attempt = waiting.pollFirst();
                if (draining) {
                    say(new Event.Returned(attempt.number()));
                    continue;
                }
                Job job = (Job) attempt.task();
                job.started = now;
                job.starts++;
                job.machine = this;
                running.add(attempt);
                say(new Event.Started(attempt.number()));
                whenAwake((long) job.cost * slowness, () -> finish(attempt, job));
            }
        }

        private void finish(Assignment<Task> attempt, Job job) {
            if (!running.remove(attempt)) {
                return;
            }
            job.finished = now;
            if (job.kind == Kind.POISON && !attempt.isolated()) {
                // One that was given up for lost is not the client's to protect any more.
                job.workersKilled += lost ? 0 : 1;
                die(LATENCY);
                return;
            } else if (job.kind != Kind.GOOD) {
                say(new Event.Failed(attempt.number(), job.kind == Kind.BAD ? Cause.BAD_INPUT : Cause.CRASH, "no"));
            } else if (flaky && ++job.faults < Setbacks.FAULTS) {
                say(new Event.Failed(attempt.number(), Cause.WORKER_FAULT, "oops"));
            } else {
                say(FakeTask.completion(attempt, (long) job.cost * slowness));
            }
            fill();
        }

        void die(int noticedAfter) {
            dead = true;
            after(noticedAfter, this::lose);
        }

        void freeze(int millis) {
            frozenUntil = Math.max(frozenUntil, now + millis);
            if (millis >= LEASE) {
                after(LEASE, this::lose);
            }
        }

        void drain() {
            receive(() -> {
                draining = true;
                scheduler.draining(connected);
                replace();
            });
        }

        private void lose() {
            if (!lost) {
                lost = true;
                scheduler.lost(connected);
                replace();
            }
        }

        private void replace() {
            // None comes during a pause, so the job's wait for it would run out if that time counted.
            after(random.nextInt(5_000), paused ? this::replace : () -> machines.add(new Machine(slots, hasPlugin)));
        }

        @Override
        public void send(Assignment<Task> attempt) {
            Job job = (Job) attempt.task();
            assertTrue(canDo(job), "the worker can do what it is sent");
            assertFalse(paused, "a paused job sends a task");
            for (Job other : jobs) {
                // A task may keep away from a worker that let it down, and a worker that fails tasks may be set aside.
                if (other.state == Task.State.QUEUED
                        && other.id < job.id
                        && canDo(other)
                        && !flaky
                        && other.eligibility.avoid().isEmpty()) {
                    throw new AssertionError("ID " + job.id + " was sent while ID " + other.id + " was queued");
                }
            }
            receive(() -> waiting.add(attempt));
        }

        @Override
        public void recall(Assignment<Task> attempt, boolean abort) {
            receive(() -> {
                if (waiting.remove(attempt) || (abort && running.remove(attempt))) {
                    say(new Event.Returned(attempt.number()));
                }
            });
        }

        @Override
        public void commit(Assignment<Task> attempt, Event.Completed result) {
            after(random.nextInt(LATENCY + 1), () -> {
                if (dead || lost) {
                    scheduler.commitFailed(attempt, null, "lost");
                } else {
                    scheduler.committed(attempt);
                    ((Job) attempt.task()).ends.add("COMPLETE");
                }
            });
        }

        @Override
        public void release(long attempt) {}

        @Override
        public void setAside(Duration time) {}
    }
}
