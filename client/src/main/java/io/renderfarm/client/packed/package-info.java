/** Fingerprints, and tables that take a few bytes an entry, for what a job has one of for every source or output. */
@Internal
@NullMarked
package io.renderfarm.client.packed;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
