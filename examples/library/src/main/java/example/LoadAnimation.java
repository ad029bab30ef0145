package example;

import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Loads a folder's first picture as a background and the others as frames. Arguments: REGISTRY FOLDER. */
public class LoadAnimation {
    public static void main(String[] args) throws Exception {
        try (FarmTracker tracker = FarmTracker.connect(args[0]);
                Stream<Path> files = Files.list(Path.of(args[1]))) {
            List<Source> pictures = files.sorted().map(Source::of).toList();
            var background = tracker.addImage(pictures.get(0), 0, 1280, -1);
            pictures.stream().skip(1).forEach(frame -> tracker.addImage(frame, 1, 320, -1));
            tracker.waitForID(0);
            var image = background.future().get().outputs().get(0).image();
            System.out.println("background: " + image.getWidth() + "x" + image.getHeight());
            tracker.waitForID(1);
            System.out.println("frames: " + tracker.countsID(1));
        }
    }
}
