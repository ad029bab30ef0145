/** HTTP/1.1 through Apache HttpCore, which is loaded with the first request. */
@Internal
@NullMarked
package io.renderfarm.server.worker.web.httpcore;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
