/** Counts the pages of a PDF with PDFBox. It is reached only through {@code OnDemand}. */
@Internal
@NullMarked
package io.renderfarm.client.job.pdf;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
