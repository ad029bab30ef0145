/** Runs a planned job on a tracker and records each result in the journal. It tells people and scripts how it goes. */
@Internal
@NullMarked
package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
