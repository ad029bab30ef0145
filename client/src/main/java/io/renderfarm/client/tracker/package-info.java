/**
 * The Java library: {@link io.renderfarm.client.tracker.FarmTracker} does for a farm what {@code java.awt.MediaTracker}
 * does in one JVM. A {@link io.renderfarm.client.tracker.Source} says what to load, and a {@link
 * io.renderfarm.client.tracker.Rendition} what to make of it.
 */
@NullMarked
package io.renderfarm.client.tracker;

import org.jspecify.annotations.NullMarked;
