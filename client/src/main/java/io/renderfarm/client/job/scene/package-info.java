/** Turns a scene, its frame numbers and its data rows into the sources of a job. After the run it has the finished frames assembled. */
@Internal
@NullMarked
package io.renderfarm.client.job.scene;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
