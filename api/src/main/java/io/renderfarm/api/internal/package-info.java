/** Helpers that both the client and the server use. Users need none of it, nor of the packages below. */
@Internal
@NullMarked
package io.renderfarm.api.internal;

import org.jspecify.annotations.NullMarked;
