/**
 * Where sources, outputs and the journal live. The rest of the client knows a store only as a {@code Location}, or a
 * {@code RemoteLocation} if workers reach it over the network.
 */
@Internal
@NullMarked
package io.renderfarm.client.store;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
