package io.renderfarm.client.farm;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.JobTerms;
import io.renderfarm.api.wire.UrlAccess;
import io.renderfarm.client.store.Location;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How one job uses a farm.
 *
 * @param registry null for an embedded worker
 * @param embedded that worker's settings
 * @param shared whether workers read and write the client's paths
 * @param patience how long to wait for a registry or a worker
 * @param patienceOnceStarted how long tasks wait when no worker that can do them is left
 * @param deadline null for the usual one of each kind of source
 * @param scratch the folder for drafts, or null to put each beside its final name
 */
public record FarmSettings(
        String job,
        JobTerms terms,
        @Nullable Address registry,
        @Nullable Tls tls,
        WorkerSettings embedded,
        Engine engine,
        boolean shared,
        Duration patience,
        Duration patienceOnceStarted,
        @Nullable Duration deadline,
        boolean isolate,
        UrlAccess urls,
        @Nullable Location scratch) {}
