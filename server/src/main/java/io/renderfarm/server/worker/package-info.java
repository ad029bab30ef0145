/** A worker: sessions hold each client's tasks, and slots run them. Embedded or behind RMI, it is the same object. */
@Internal
@NullMarked
package io.renderfarm.server.worker;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
