/**
 * A bucket as a store: its names, and the appending and locking that objects lack. It reaches S3 through
 * {@link io.renderfarm.client.store.bucket.ObjectStore}, and loads no SDK before the first request.
 */
@Internal
@NullMarked
package io.renderfarm.client.store.bucket;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
