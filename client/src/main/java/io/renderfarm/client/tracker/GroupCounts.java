package io.renderfarm.client.tracker;

import io.renderfarm.api.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** The live counts of a group or of the whole job, and the futures that wait on them. Guarded by the table. */
final class GroupCounts {
    private final int[] byStatus = new int[5];
    private final List<CompletableFuture<Counts>> waiting = new ArrayList<>();

    /** 0 for an image that has not started, then 1 to 4 for the flags 1, 2, 4 and 8. */
    static int index(int status) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(status);
    }

    void add(int status, int count) {
        byStatus[index(status)] += count;
    }

    void move(int from, int to) {
        add(from, -1);
        add(to, 1);
    }

    Counts counts() {
        return new Counts(byStatus);
    }

    CompletableFuture<Counts> atRest() {
        if (byStatus[index(Status.LOADING)] == 0) {
            return CompletableFuture.completedFuture(counts());
        }
        // A timed wait that has run out cancels its future, which would otherwise stay here.
        waiting.removeIf(CompletableFuture::isDone);
        CompletableFuture<Counts> future = new CompletableFuture<>();
        waiting.add(future);
        return future;
    }

    /** Completes the futures, on the executor, if nothing is loading. */
    void settle(Executor executor) {
        if (byStatus[index(Status.LOADING)] == 0 && !waiting.isEmpty()) {
            Counts counts = counts();
            waiting.forEach(future -> executor.execute(() -> future.complete(counts)));
            waiting.clear();
        }
    }
}
