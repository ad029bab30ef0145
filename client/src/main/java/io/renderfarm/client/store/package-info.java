/** Where outputs and the journal live. {@link io.renderfarm.client.store.Location} is all that the rest of the client knows of a store. */
@Internal
@NullMarked
package io.renderfarm.client.store;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
