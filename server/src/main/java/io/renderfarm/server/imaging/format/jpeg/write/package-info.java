/** Writes baseline and progressive JPEG, for both engines. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.jpeg.write;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
