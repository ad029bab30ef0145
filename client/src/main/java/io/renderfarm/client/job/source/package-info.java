/** Finds the sources that a request names, in folders, lists and remote stores, and notes what may be missing. */
@Internal
@NullMarked
package io.renderfarm.client.job.source;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
