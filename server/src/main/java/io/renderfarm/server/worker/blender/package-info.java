/** Renders the frames of .blend files in one confined Blender, which stays loaded between them. */
@Internal
@NullMarked
package io.renderfarm.server.worker.blender;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
