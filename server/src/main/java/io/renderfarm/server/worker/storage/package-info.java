/** How sources and assets reach a worker's disk, and which paths a client may name. */
@Internal
@NullMarked
package io.renderfarm.server.worker.storage;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
