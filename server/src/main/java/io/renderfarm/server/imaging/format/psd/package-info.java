/** Reads the merged picture of Photoshop documents. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.psd;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
