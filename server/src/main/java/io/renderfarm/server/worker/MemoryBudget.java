package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.MemoryShortage;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.function.LongSupplier;

/** Admits renders by their estimated memory, in order of arrival, so that small ones cannot starve a huge one. */
final class MemoryBudget {
    /** Every machine has this much. Not asking for its real memory saves a small job 30 ms. */
    private static final long SURELY_THERE = 128L << 20;

    private final long heapLimit;
    private final LongSupplier totalLimit;
    private final ArrayDeque<Object> line = new ArrayDeque<>();
    private long heapUsed;
    private long totalUsed;

    MemoryBudget(long heapLimit, LongSupplier totalLimit) {
        this.heapLimit = heapLimit;
        this.totalLimit = totalLimit;
    }

    /**
     * Allows three quarters of the heap, and {@code memoryBytes} of heap and native memory together. If that is 0, it
     * allows three quarters of the memory of the machine or container.
     */
    static MemoryBudget of(long memoryBytes) {
        long heap = Runtime.getRuntime().maxMemory() / 4 * 3;
        return new MemoryBudget(heap, () -> memoryBytes > 0 ? memoryBytes : Machine.BYTES / 4 * 3);
    }

    private static final class Machine {
        static final long BYTES = ManagementFactory.getPlatformMXBean(com.sun.management.OperatingSystemMXBean.class)
                .getTotalMemorySize();
    }

    /** Memory that counts as used until it is closed. Closing twice is harmless. */
    final class Grant implements AutoCloseable {
        private long heap;
        private long total;

        /** Waits its turn, then adds to this grant. */
        void take(long heapBytes, long nativeBytes) throws RenderException, InterruptedException {
            long totalBytes = heapBytes + nativeBytes;
            synchronized (MemoryBudget.this) {
                if (heapBytes > heapLimit) {
                    throw refusal(heapBytes, heapLimit, "Java heap", "RENDERFARM_JAVA_OPTS=-Xmx...");
                }
                if (!withinTotal(totalBytes)) {
                    throw refusal(totalBytes, totalLimit.getAsLong(), "memory", "--memory");
                }
                line.addLast(this);
                try {
                    while (!equals(line.peekFirst())
                            || heapUsed + heapBytes > heapLimit
                            || !withinTotal(totalUsed + totalBytes)) {
                        MemoryBudget.this.wait();
                    }
                } finally {
                    line.remove(this);
                    MemoryBudget.this.notifyAll();
                }
                heap += heapBytes;
                total += totalBytes;
                heapUsed += heapBytes;
                totalUsed += totalBytes;
            }
        }

        @Override
        public void close() {
            synchronized (MemoryBudget.this) {
                heapUsed -= heap;
                totalUsed -= total;
                heap = 0;
                total = 0;
                MemoryBudget.this.notifyAll();
            }
        }
    }

    Grant grant() {
        return new Grant();
    }

    private boolean withinTotal(long bytes) {
        return bytes <= SURELY_THERE || bytes <= totalLimit.getAsLong();
    }

    /** UNSUPPORTED, so that a larger worker gets its turn. */
    private static RenderException refusal(long needed, long limit, String what, String setting) {
        String ulimit = MemoryShortage.limits();
        return new RenderException(
                Cause.UNSUPPORTED,
                "it needs about %d MB of %s and the worker allows %d MB%s; raise that with %s"
                        .formatted(
                                needed / 1_000_000,
                                what,
                                limit / 1_000_000,
                                ulimit,
                                ulimit.isEmpty() ? setting : "a higher ulimit and " + setting));
    }
}
