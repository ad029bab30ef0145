package io.renderfarm.api.internal;

import java.time.Duration;
import java.util.concurrent.ThreadFactory;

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
