/** How sources and assets reach a worker's disk, and which paths and URLs a client may name. */
@Internal
@NullMarked
package io.renderfarm.server.worker.store;

import io.renderfarm.api.wire.Internal;
import org.jspecify.annotations.NullMarked;
