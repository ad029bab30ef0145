/** Reads Excel workbooks, with each cell as its number format shows it. It is loaded on demand. */
@Internal
@NullMarked
package io.renderfarm.client.text.xlsx;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
