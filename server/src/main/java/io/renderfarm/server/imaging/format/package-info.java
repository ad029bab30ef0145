/**
 * Chooses among the formats, which have a package each below this one with all of our own code for them. A format
 * whose header only libvips reads needs no package.
 */
@Internal
@NullMarked
package io.renderfarm.server.imaging.format;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
