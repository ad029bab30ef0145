/** JMH benchmarks of the hot pixel loops, each on a picture of its own making. {@code bench/run loops} runs them. */
@NullMarked
package io.renderfarm.bench.loops;

import org.jspecify.annotations.NullMarked;
