/** Writing outputs, which the client does, or a worker on a shared file system. */
@Internal
@NullMarked
package io.renderfarm.api.internal.disk;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
