package io.renderfarm.api.wire;

import java.io.Serializable;
import java.util.List;

/**
 * A reply to {@link RemoteTracker#poll}.
 *
 * @param draining whether the worker takes no more tasks
 */
public record Events(List<Event> events, long cursor, boolean draining) implements Serializable {
    public Events {
        events = List.copyOf(events);
    }
}
