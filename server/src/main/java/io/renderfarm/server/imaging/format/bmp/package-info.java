/** BMP's header. ImageIO reads and writes the pixels. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.bmp;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
