/** Asks the client's Blender what a .blend file renders and needs, and chooses the Blender that is to render it. */
@Internal
@NullMarked
package io.renderfarm.client.blend;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
