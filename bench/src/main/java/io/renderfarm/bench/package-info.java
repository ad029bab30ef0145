/** What the picture rows and the farm rows of the benchmark share. */
@NullMarked
package io.renderfarm.bench;

import org.jspecify.annotations.NullMarked;
