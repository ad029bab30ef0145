/** Sizes of paper, and how cards are laid out on a sheet. The client checks by them what the assembler then does. */
@Internal
@NullMarked
package io.renderfarm.api.internal.paper;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
