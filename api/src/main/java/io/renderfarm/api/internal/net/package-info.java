/** RMI made safe and predictable: one port a process, timeouts on every socket, mutual TLS and the serial filter. */
@Internal
@NullMarked
package io.renderfarm.api.internal.net;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
