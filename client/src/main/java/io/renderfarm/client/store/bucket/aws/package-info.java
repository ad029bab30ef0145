/**
 * All that uses the AWS SDK. It is loaded on demand, so no other package may name it.
 */
@Internal
@NullMarked
package io.renderfarm.client.store.bucket.aws;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
