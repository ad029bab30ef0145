/** Reads the YAML of job files and scenes. */
@Internal
@NullMarked
package io.renderfarm.api.internal.yaml;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
