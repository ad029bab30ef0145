/** Makes a farm's certificate authority and its members' credentials. No other package uses Bouncy Castle. */
@Internal
@NullMarked
package io.renderfarm.server.certs;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
