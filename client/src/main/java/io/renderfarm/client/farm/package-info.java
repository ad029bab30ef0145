/** The threads and I/O around the scheduler: finding workers, sending tasks, hearing events and storing results. */
@Internal
@NullMarked
package io.renderfarm.client.farm;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
