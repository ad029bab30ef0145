/** Reads the Netpbm formats. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.pnm;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
