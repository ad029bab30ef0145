/**
 * What a user asked for, from flags or a job file: which sources, which renditions and under which names. It is checked
 * here, and nothing is searched or written.
 */
@Internal
@NullMarked
package io.renderfarm.client.job.request;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
