package io.renderfarm.client.farm.schedule;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The attempts whose sources one worker is still downloading. They need no slot yet, so they have a window of their own. */
final class DownloadWindow {
    /** The most downloads from all hosts together, which is as many as a worker runs at once. */
    private static final int MOST = 512;

    final int connections;
    private final Map<String, List<Assignment<?>>> byHost = new HashMap<>();
    private int size;

    DownloadWindow(int connections) {
        this.connections = connections;
    }

    void add(Assignment<?> attempt) {
        if (attempt.task.host != null) {
            byHost.computeIfAbsent(attempt.task.host, host -> new ArrayList<>()).add(attempt);
            attempt.downloading = true;
            size++;
        }
    }

    void remove(Assignment<?> attempt) {
        if (attempt.downloading) {
            byHost.computeIfPresent(
                    attempt.task.host, (host, all) -> all.remove(attempt) && all.isEmpty() ? null : all);
            attempt.downloading = false;
            size--;
        }
    }

    int size() {
        return size;
    }

    /**
     * Whether the task must wait for other downloads from its host. A worker is sent one and a half downloads for each
     * connection, so that none is idle while the client learns that one has ended. Tasks of a higher ID are not
     * counted, as the worker lets a lower ID go first.
     */
    boolean holdsBack(Task task) {
        if (task.host == null) {
            return false;
        }
        int before = 0;
        for (Assignment<?> attempt : byHost.getOrDefault(task.host, List.of())) {
            before += attempt.task.id() <= task.id() ? 1 : 0;
        }
        return before > connections + connections / 2;
    }

    boolean isFull() {
        return size >= MOST;
    }
}
