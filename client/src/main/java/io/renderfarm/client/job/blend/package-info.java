/** Turns a .blend file into a job's frames and outputs. */
@Internal
@NullMarked
package io.renderfarm.client.job.blend;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
