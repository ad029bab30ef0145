/**
 * What a file says about its picture, in whichever format: EXIF, IPTC, orientation and density. Each format finds these
 * blocks in its files, and puts them into its outputs.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.metadata;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
