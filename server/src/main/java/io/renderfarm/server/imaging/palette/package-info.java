/** Finds the colours of a picture that has few, and chooses a few for one that has many. Every format uses it. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.palette;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
