package io.renderfarm.api.wire;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What stays the same for a worker's life.
 *
 * @param id new at every start, even under the same name
 * @param address where it is reached; null for an embedded worker
 */
public record WorkerInfo(
        String id, String name, @Nullable Address address, int slots, Capabilities capabilities, String release)
        implements Serializable {}
