package io.renderfarm.client.watch.report;

import io.renderfarm.api.Format;
import io.renderfarm.api.Status;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.client.tracker.Source;
import io.renderfarm.client.tracker.TrackedImage;
import io.renderfarm.client.tracker.TrackerBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has the farm make small pictures of the results that open the contact sheet. They are made afterwards, from the
 * finished files, so they show what was really written, and asking for a report changes no output.
 */
final class Previews {
    /** Ten pages of the sheet. */
    static final int LIMIT = 480;

    static final int WIDTH = 280;
    static final int HEIGHT = 210;

    private static final Logger LOG = LoggerFactory.getLogger(Previews.class);
    private static final Duration WAIT_FOR_WORKERS = Duration.ofSeconds(10);
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private record Wanted(String source, long row, Path file) {}

    /** In the page's order. */
    private final TreeSet<Wanted> first =
            new TreeSet<>(Comparator.comparing(Wanted::source).thenComparingLong(Wanted::row));

    void offer(String source, long row, Path file) {
        first.add(new Wanted(source, row, file));
        if (first.size() > LIMIT) {
            first.pollLast();
        }
    }

    /** JPEG files by row. Those that cannot be made in time are left out: a report without them is still of use. */
    Map<Long, byte[]> make(TrackerBuilder farm) {
        Map<Long, byte[]> made = new HashMap<>();
        if (first.isEmpty()) {
            return made;
        }
        LOG.info("making {} for the report", Units.count(first.size(), "preview"));
        // Light gray, on which both white and black artwork with transparency can be seen.
        Rendition small = Rendition.of("resize=" + WIDTH + "x" + HEIGHT + ",fit,enlarge=no")
                .format(Format.JPEG)
                .quality(70)
                .background(0xdcdfe3);
        try (FarmTracker tracker = farm.label("previews for a report")
                .waitForWorkers(WAIT_FOR_WORKERS)
                .open()) {
            Map<Long, TrackedImage> images = new HashMap<>();
            for (Wanted wanted : first) {
                images.put(wanted.row(), tracker.addImage(Source.of(wanted.file()), 0, List.of(small)));
            }
            tracker.waitForAll(PATIENCE.toMillis());
            for (Map.Entry<Long, TrackedImage> image : images.entrySet()) {
                if (image.getValue().status() == Status.COMPLETE) {
                    made.put(
                            image.getKey(),
                            image.getValue().future().join().outputs().get(0).bytes());
                }
            }
        } catch (IOException e) {
            LOG.warn("the report has no previews: {}", Reasons.of(e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return made;
    }
}
