package io.renderfarm.server.imaging.scene;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Parameters;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The file that an image layer shows in each frame: always one, or several in turn.
 *
 * @param filesByStart counted in frames from 0
 */
record Sequence(NavigableMap<Long, String> filesByStart, long length, boolean loop) implements Track<String> {
    static final Parameter<Integer> HOLD = Parameter.integer("hold", 1, Keyframes.MAX_FRAME);

    static Sequence read(Fields fields, SceneReferences needs) throws RenderException {
        if (fields.has("file") == fields.has("sequence")) {
            throw fields.error("an image layer needs either 'file' or 'sequence'");
        }
        List<Yaml> entries = fields.has("file")
                ? List.of(fields.get("file"))
                : fields.get("sequence").list(1, 100_000, "a list of files, each a name or {file: NAME, hold: FRAMES}");
        needs.count(entries.size(), fields);
        int hold = fields.get("hold", HOLD, 1);
        NavigableMap<Long, String> files = new TreeMap<>();
        long length = 0;
        for (Yaml entry : entries) {
            Fields own = entry.isMapping() && fields.has("sequence")
                    ? new Fields(entry).only("an entry of a sequence", "file hold")
                    : null;
            Yaml file = own == null ? entry : own.get("file");
            needs.file(new Asset(file.text(), true), file);
            files.put(length, file.text());
            length += own == null ? hold : own.get("hold", HOLD, hold);
        }
        return new Sequence(files, length, loops(fields));
    }

    static boolean loops(Fields fields) throws RenderException {
        return fields.get("loop", Parameters.flag("loop"), true);
    }

    /** How far into a run of {@code length} frames the frame is. */
    static long position(Frame frame, long length, boolean loop) {
        return loop ? Math.floorMod(frame.time() - 1L, length) : Math.max(0, Math.min(length - 1, frame.time() - 1L));
    }

    @Override
    public String at(Frame frame) {
        return frame.fill(requireNonNull(filesByStart.floorEntry(position(frame, length, loop)))
                .getValue());
    }
}
