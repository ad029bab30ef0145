/** Measures the farm itself, as whole processes on loopback: RMI, scheduling, start-up, reruns, memory and faults. */
@NullMarked
package io.renderfarm.bench.farm;

import org.jspecify.annotations.NullMarked;
