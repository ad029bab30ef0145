/** Reads TGA. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.tga;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
