/** Joins finished frames into an animation, a video, a PDF or a sheet. It runs in the client's process, where the files are. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.assemble;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
