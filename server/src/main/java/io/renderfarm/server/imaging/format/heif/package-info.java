/** The boxes of HEIC and AVIF files. libvips reads and writes the pixels. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.heif;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
