/** TIFF's directories, strips and tiles. The engines read and write the pixels. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format.tiff;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
