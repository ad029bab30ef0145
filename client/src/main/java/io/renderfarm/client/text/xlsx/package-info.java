/** Reads an .xlsx workbook, and shows each cell as its number format says. */
@Internal
@NullMarked
package io.renderfarm.client.text.xlsx;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
