/** Turns one source into its encoded renditions. Nothing here or below knows of RMI, sessions or scheduling. */
@Internal
@NullMarked
package io.renderfarm.server.imaging;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
