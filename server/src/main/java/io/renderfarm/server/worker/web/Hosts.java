package io.renderfarm.server.worker.web;

import io.renderfarm.api.internal.Ticker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Lets requests go to each host in turn. Connections are counted for each job, and the pace is one for all jobs. */
final class Hosts {
    private final Map<String, Host> byOrigin = new ConcurrentHashMap<>();
    private final Ticker ticker;

    Hosts(Ticker ticker) {
        this.ticker = ticker;
    }

    /** Waits until a request may go. */
    Turn await(String origin, Web.Terms terms) throws InterruptedException {
        while (true) {
            Host host = byOrigin.computeIfAbsent(origin, Host::new);
            synchronized (host) {
                if (!host.forgotten) {
                    return host.await(new Turn(host, terms));
                }
            }
        }
    }

    /** Drops the requests that hang, and forgets idle hosts, of which a list may name a million. */
    void check() {
        byOrigin.forEach((origin, host) -> {
            synchronized (host) {
                host.active.forEach(turn -> turn.watch.check());
                if (host.waiting.isEmpty() && host.active.isEmpty() && host.pace.isSpent(ticker.nanos())) {
                    host.forgotten = true;
                    byOrigin.remove(origin, host);
                }
            }
        });
    }

    /** One request's place among a host's connections, until it is closed. */
    final class Turn implements AutoCloseable {
        private final Host host;
        private final Web.Terms terms;
        private final Watch watch;
        private long startNanos;

        private Turn(Host host, Web.Terms terms) {
            this.host = host;
            this.terms = terms;
            watch = new Watch(terms.deadline(), ticker);
        }

        Watch watch() {
            return watch;
        }

        /**
         * A server may answer one request at a time, so the later requests' wait for an answer is timed afresh from
         * now.
         */
        void served() {
            synchronized (host) {
                host.active
                        .subList(host.active.indexOf(this) + 1, host.active.size())
                        .forEach(later -> later.watch.awaitAnswer());
                host.pace.served();
            }
        }

        void refused(boolean again, Duration pause) {
            boolean first;
            synchronized (host) {
                host.pace.refused(startNanos, ticker.nanos(), again, pause.toNanos());
                first = !host.slowed;
                host.slowed = true;
            }
            if (first) {
                LoggerFactory.getLogger(Hosts.class)
                        .info("{} says that it is busy, so it is asked more slowly", host.origin);
            }
        }

        @Override
        public void close() {
            synchronized (host) {
                host.active.remove(this);
                host.activeByJob.computeIfPresent(terms.job(), (job, count) -> count == 1 ? null : count - 1);
                host.notifyAll();
            }
        }
    }

    /** Guarded by itself. */
    private final class Host {
        final String origin;
        final HostPace pace = new HostPace(ticker.nanos());
        final List<Turn> waiting = new ArrayList<>();

        /** In the order in which they started. */
        final List<Turn> active = new ArrayList<>();

        final Map<Object, Integer> activeByJob = new HashMap<>();
        boolean forgotten;
        boolean slowed;

        Host(String origin) {
            this.origin = origin;
        }

        Turn await(Turn turn) throws InterruptedException {
            waiting.add(turn);
            try {
                while (!turn.equals(next()) || pace.delay(ticker.nanos()) > 0) {
                    if (turn.equals(next())) {
                        TimeUnit.NANOSECONDS.timedWait(this, pace.delay(ticker.nanos()));
                    } else {
                        wait();
                    }
                }
            } finally {
                waiting.remove(turn);
                notifyAll();
            }
            turn.startNanos = ticker.nanos();
            turn.watch.awaitAnswer();
            pace.started(turn.startNanos);
            active.add(turn);
            activeByJob.merge(turn.terms.job(), 1, Integer::sum);
            return turn;
        }

        /** Of the jobs with a connection to spare, the one that has waited longest; of its requests, the first in rank. */
        private @Nullable Turn next() {
            for (Turn longest : waiting) {
                Object job = longest.terms.job();
                if (activeByJob.getOrDefault(job, 0) < longest.terms.access().connections()) {
                    return waiting.stream()
                            .filter(turn -> turn.terms.job().equals(job))
                            .min(Comparator.comparingLong(turn -> turn.terms.rank()))
                            .orElse(longest);
                }
            }
            return null;
        }
    }
}
