package io.renderfarm.client.job.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.job.journal.StateFolder;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.job.request.NameTemplate;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.tracker.ImageResult;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps Blender's log of each frame that has failed in OUT, until that frame is rendered. */
final class FrameLogs implements RunListener {
    private static final Logger LOG = LoggerFactory.getLogger(FrameLogs.class);

    private final StateFolder state;
    private final OutFolder out;
    private final Map<Integer, String> unsaved = new ConcurrentHashMap<>();
    private @Nullable Set<String> earlier;

    FrameLogs(StateFolder state, OutFolder out) {
        this.state = state;
        this.out = out;
    }

    /** Does not block. The log is saved when the failure is told, and this returns where. */
    String keep(Item item, String log) {
        unsaved.put(item.number(), log);
        return out.shown(folder().resolve(nameOf(item)));
    }

    @Override
    public void failed(Failure failure) {
        String log = unsaved.remove(failure.item().number());
        if (log == null) {
            return;
        }
        try {
            state.scratch()
                    .draft("log")
                    .publish(
                            folder().resolve(nameOf(failure.item())),
                            NewFile.Content.of((Printable.lines(log) + "\n").getBytes(UTF_8)));
        } catch (IOException e) {
            LOG.warn("Blender's log was not kept: {}", Printable.of(Reasons.of(e)));
        }
    }

    @Override
    public void completed(Item item, List<Location> files, ImageResult result) {
        try {
            if (earlier == null) {
                earlier = new HashSet<>(folder().list());
            }
            if (earlier.remove(nameOf(item))) {
                folder().resolve(nameOf(item)).delete();
            }
        } catch (IOException e) {
            LOG.debug("an old log stays: {}", Reasons.of(e));
        }
    }

    private Location folder() {
        return state.common("logs");
    }

    private static String nameOf(Item item) {
        String name = item.found().name();
        return name.substring(0, NameTemplate.extensionDot(name)).replace('/', '-') + ".log";
    }
}
