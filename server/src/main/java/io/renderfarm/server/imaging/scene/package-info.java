/** Reads scenes from YAML and draws their frames. A frame depends only on the scene, its files, its variables and its number. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
