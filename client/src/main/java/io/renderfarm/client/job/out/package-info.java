/**
 * OUT, and the one rule for what may be destroyed there: only what this job made and nobody has changed since. Anything
 * else in an output's way goes through {@code Overwrites}.
 */
@Internal
@NullMarked
package io.renderfarm.client.job.out;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
