/**
 * Turns text into outlines, with HarfBuzz or, where that cannot load, with FontBox. Neither the machine's fonts nor
 * Java2D's font manager take part, so the letters do not depend on what a worker has installed.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.text;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
