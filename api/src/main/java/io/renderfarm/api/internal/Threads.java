package io.renderfarm.api.internal;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Starts renderfarm's background threads. All are daemons, so none keeps a program from ending. */
public final class Threads {
    private Threads() {}

    public static Thread start(String name, Runnable body) {
        Thread thread = factory(name).newThread(body);
        thread.start();
        return thread;
    }

    public static ThreadFactory factory(String name) {
        return body -> {
            Thread thread = new Thread(body, "renderfarm-" + name);
            thread.setDaemon(true);
            return thread;
        };
    }

    /** Runs tasks in the order of their coming, on at most so many threads. Idle ones end, so it needs no closing. */
    public static ThreadPoolExecutor pool(String name, int threads) {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                threads, threads, 5, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), factory(name));
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    /** Waits until the work has ended, well or badly, or the time is up. An interrupt does not cut the wait short. */
    public static void await(CompletableFuture<Void> work, Duration most) {
        work.exceptionally(failure -> null)
                .completeOnTimeout(null, most.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    /** Runs {@code body} now, and again after each pause, until the returned thread is interrupted. */
    public static Thread repeat(String name, Duration pause, Runnable body) {
        return start(name, () -> {
            do {
                try {
                    body.run();
                } catch (OutOfMemoryError e) {
                    // Some picture has filled the heap for a moment. Leases and deadlines must outlive that.
                }
            } while (pause(pause));
        });
    }

    /** Sleeps; returns false, with the interrupt flag still set, if interrupted. */
    public static boolean pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
