/** Starts JNA, and loads the native libraries that come in jars, so that they and the system's own stay apart. */
@Internal
@NullMarked
package io.renderfarm.server.imaging.natives;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
