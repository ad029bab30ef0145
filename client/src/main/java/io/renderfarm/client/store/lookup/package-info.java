/** The list of the kinds of store. A new kind is a package beside {@code store.bucket}, and is named here. */
@Internal
@NullMarked
package io.renderfarm.client.store.lookup;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
