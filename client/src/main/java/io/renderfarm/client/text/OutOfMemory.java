package io.renderfarm.client.text;

import io.renderfarm.api.internal.text.Reasons;
import java.util.concurrent.atomic.AtomicBoolean;

/** What a client says when its heap is full. */
public final class OutOfMemory {
    private OutOfMemory() {}

    /** Whether that is this failure, or one of its causes. */
    public static boolean caused(Throwable failure) {
        return Reasons.causes(failure).anyMatch(OutOfMemoryError.class::isInstance);
    }

    public static String advice() {
        long heap = Runtime.getRuntime().maxMemory();
        long twiceInGibibytes = ((2 * heap) >> 30) + 1;
        return "the client ran out of memory in its heap of " + Units.bytes(heap)
                + "; give it more, as with RENDERFARM_JAVA_OPTS=-Xmx" + twiceInGibibytes
                + "g, or split the job, by its INPUTs or with --shard";
    }

    /** From now on a thread that dies for lack of memory leaves the advice, once, and no stack trace. */
    public static void adviseWhenThreadsDie() {
        Thread.setDefaultUncaughtExceptionHandler(new LastWords());
    }

    private static final class LastWords implements Thread.UncaughtExceptionHandler {
        private final AtomicBoolean advised = new AtomicBoolean();

        @Override
        public void uncaughtException(Thread thread, Throwable failure) {
            try {
                if (!(failure instanceof OutOfMemoryError)) {
                    System.err.print("Exception in thread \"" + thread.getName() + "\" ");
                    failure.printStackTrace();
                } else if (!advised.getAndSet(true)) {
                    System.err.println("renderfarm: " + advice());
                }
            } catch (OutOfMemoryError stillFull) {
                advised.set(false);
            }
        }
    }
}
