/** What the command line and the embedded tracker ask of the server module, which they find by ServiceLoader. */
@Internal
@NullMarked
package io.renderfarm.api.internal.spi;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
