/** A worker's requests to web servers: which are allowed, how fast each host is asked, redirects, proxies and retries. */
@Internal
@NullMarked
package io.renderfarm.server.worker.web;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
