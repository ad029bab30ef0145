package io.renderfarm.server.worker;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.wire.JobTerms;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Seeded workers in simulated time, each shared by several clients, around the real queue. */
class PrioritySimulationTest {
    private static final long MILLISECOND = 1_000_000;
    private static final int SLOWEST_REPLY = 100;
    private static final int LONGEST_TASK = 400;

    /** It keeps {@code window} tasks on the worker, and sends another once it has heard of one's end. */
    private static final class Client {
        Session session;
        int window;
        int unsent;
        int unstarted;
        int cost;
        long arrival;
        long lastStart;

        int priority() {
            return session.terms.priority();
        }
    }

    private record Start(Client client, long at) {}

    private record Timer(long at, long order, Runnable action) {}

    private static final class Shared {
        final List<Client> clients = new ArrayList<>();
        final List<Start> starts = new ArrayList<>();
        final int slots;
        private final Random random;
        private final FairQueue queue = new FairQueue();
        private final Map<Session, Client> bySession = new HashMap<>();
        private final PriorityQueue<Timer> timers =
                new PriorityQueue<>(Comparator.comparingLong(Timer::at).thenComparingLong(Timer::order));
        private long now;
        private long numbers;
        private int busy;
        private boolean looking;

        Shared(long seed, int leastAhead) {
            random = new Random(seed * 0x9E3779B97F4A7C15L);
            slots = 1 + random.nextInt(4);
            for (int i = 2 + random.nextInt(3); i > 0; i--) {
                Client client = new Client();
                client.session = new Session(
                        "job" + i, new JobTerms(random.nextInt(3) - 1, true), null, slots, 0, Ticker.SYSTEM);
                client.window = slots * (1 + leastAhead + random.nextInt(3));
                client.unsent = client.unstarted = 20 + random.nextInt(100);
                client.cost = 1 + random.nextInt(LONGEST_TASK);
                client.arrival = random.nextInt(3_000);
                clients.add(client);
                bySession.put(client.session, client);
                for (int sent = 0; sent < client.window; sent++) {
                    after(client.arrival, () -> send(client));
                }
            }
            while (!timers.isEmpty()) {
                now = timers.peek().at();
                while (!timers.isEmpty() && timers.peek().at() == now) {
                    timers.poll().action().run();
                }
                fill();
            }
        }

        private void after(long millis, Runnable action) {
            timers.add(new Timer(now + millis, ++numbers, action));
        }

        private void send(Client client) {
            if (client.unsent-- > 0) {
                queue.add(FairQueueTest.task(client.session, ++numbers, 0), now * MILLISECOND);
            }
        }

        private void fill() {
            for (HeldAttempt next; busy < slots && (next = queue.next(now * MILLISECOND)) != null; ) {
                start(next, bySession.get(next.session));
            }
            if (busy < slots && !looking && queue.lookAgainMillis() > 0) {
                looking = true;
                after(queue.lookAgainMillis(), () -> looking = false);
            }
        }

        private void start(HeldAttempt attempt, Client client) {
            busy++;
            client.unstarted--;
            client.lastStart = now;
            starts.add(new Start(client, now));
            after(client.cost, () -> {
                busy--;
                queue.ended(attempt, now * MILLISECOND);
                after(random.nextInt(SLOWEST_REPLY), () -> send(client));
            });
        }

        long slotMillis(Client client, long from, long to) {
            return client.cost
                    * starts.stream()
                            .filter(start -> start.client == client && start.at >= from && start.at < to)
                            .count();
        }
    }

    private static void forSeeds(int leastAhead, Consumer<Shared> check) {
        for (long seed = 0; seed < 1_000; seed++) {
            try {
                check.accept(new Shared(seed, leastAhead));
            } catch (AssertionError e) {
                throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
            }
        }
    }

    @Test
    void noLowerJobStartsATaskWhileAHigherOneHasMoreToComeAndYetAllFinish() {
        forSeeds(0, worker -> {
            for (Client higher : worker.clients) {
                assertThat(higher.unstarted).isZero();
                assertThat(worker.starts)
                        .noneMatch(start -> start.client.priority() < higher.priority()
                                && start.at >= higher.arrival
                                && start.at < higher.lastStart);
            }
        });
    }

    @Test
    void equalJobsShareSlotTimeWhateverRanAboveThem() {
        forSeeds(SLOWEST_REPLY, worker -> {
            for (Client one : worker.clients) {
                for (Client other : worker.clients) {
                    long from = Math.max(one.arrival, other.arrival);
                    long to = Math.min(one.lastStart, other.lastStart);
                    if (one.priority() == other.priority()) {
                        assertThat(worker.slotMillis(one, from, to) - worker.slotMillis(other, from, to))
                                .isLessThanOrEqualTo(3L * worker.slots * LONGEST_TASK);
                    }
                }
            }
        });
    }
}
