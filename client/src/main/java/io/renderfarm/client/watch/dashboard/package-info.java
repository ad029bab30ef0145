/**
 * The read-only web page that watches a farm, and its Prometheus metrics. One thread asks the registry every second, and
 * every browser and scraper is served from what it last heard.
 */
@Internal
@NullMarked
package io.renderfarm.client.watch.dashboard;

import io.renderfarm.api.internal.Internal;
import org.jspecify.annotations.NullMarked;
