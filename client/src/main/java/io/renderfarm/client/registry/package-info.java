/** The registry's list of jobs: reading it, reaching a job through it, and keeping it told of one's own. */
@Internal
@NullMarked
package io.renderfarm.client.registry;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
