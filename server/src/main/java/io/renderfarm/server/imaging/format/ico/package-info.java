/** Reads Windows icons. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.ico;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
