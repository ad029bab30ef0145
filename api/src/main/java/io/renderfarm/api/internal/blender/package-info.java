/**
 * Starts Blender and talks to it, for the client, which asks it what a file needs, and for workers, which render. The
 * Python that both run in it is among this package's resources.
 */
@Internal
@NullMarked
package io.renderfarm.api.internal.blender;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
