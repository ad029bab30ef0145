/** Names every output, and finds out from the journal which are up to date and which are stale. */
@Internal
@NullMarked
package io.renderfarm.client.job.plan;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
