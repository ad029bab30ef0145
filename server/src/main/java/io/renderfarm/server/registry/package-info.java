/** The RMI registry and the directory beside it. Both hold only what heartbeats rebuild within a second. */
@Internal
@NullMarked
package io.renderfarm.server.registry;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
