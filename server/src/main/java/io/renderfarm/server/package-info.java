/** The server module's entry: what {@code ServiceLoader} hands to the command line and the embedded tracker. */
@Internal
@NullMarked
package io.renderfarm.server;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
