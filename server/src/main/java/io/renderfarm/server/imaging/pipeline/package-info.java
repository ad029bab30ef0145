/** The way of one source from its header to its encoded outputs, with the engines, limits and assets that it uses. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
