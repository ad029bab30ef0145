/** The manifest's format: making one from the journal, and taking outputs out of one. */
@Internal
@NullMarked
package io.renderfarm.client.job.manifest;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
