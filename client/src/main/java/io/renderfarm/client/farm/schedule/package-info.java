/** Decides which worker gets which task, and what follows each fault. It has no threads, no I/O and no clock of its own. */
@Internal
@NullMarked
package io.renderfarm.client.farm.schedule;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
