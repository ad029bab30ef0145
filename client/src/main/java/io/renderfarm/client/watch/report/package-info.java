/**
 * The HTML page that {@code submit --report} writes. Rows wait on disk and previews are bounded in number, so the
 * client's memory does not grow with the job.
 */
@Internal
@NullMarked
package io.renderfarm.client.watch.report;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
