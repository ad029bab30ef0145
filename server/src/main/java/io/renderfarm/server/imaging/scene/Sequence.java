package io.renderfarm.server.imaging.scene;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Variables;
import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The file that an image layer shows in each frame: always one, or several in turn.
 *
 * @param filesByStart counted in frames from 0
 * @param standIn the file to show for one that is missing, or empty
 * @param optional whether the layer is left out when it has no picture
 * @param place the layer's, for notes
 */
record Sequence(
        NavigableMap<Long, String> filesByStart,
        long length,
        boolean loop,
        String standIn,
        boolean optional,
        String place)
        implements Track<String> {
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
        boolean optional = fields.flag("optional", false);
        String standIn = fields.has("stand-in") ? fields.get("stand-in").text() : "";
        if (fields.has("stand-in")) {
            needs.file(new Asset(standIn, true, optional, 0), fields.get("stand-in"));
        }
        long length = 0;
        for (Yaml entry : entries) {
            Fields own = entry.isMapping() && fields.has("sequence")
                    ? new Fields(entry).only("an entry of a sequence", "file hold")
                    : null;
            Yaml file = own == null ? entry : own.get("file");
            needs.file(new Asset(file.text(), true, optional || !standIn.isEmpty(), 0), file);
            files.put(length, file.text());
            length += own == null ? hold : own.get("hold", HOLD, hold);
        }
        return new Sequence(files, length, loops(fields), standIn, optional, fields.place());
    }

    static boolean loops(Fields fields) throws RenderException {
        return fields.flag("loop", true);
    }

    /** How far into a run of {@code length} frames the frame is. */
    static long position(Frame frame, long length, boolean loop) {
        return loop ? Math.floorMod(frame.time() - 1L, length) : Math.max(0, Math.min(length - 1, frame.time() - 1L));
    }

    /** The layer that shows these files: nothing where it is optional and has none, and naming the column of a bad one. */
    Content around(Content layer) {
        return frame -> {
            if (optional && !frame.context().has(at(frame))) {
                return new Group(List.of()).at(frame);
            }
            try {
                return layer.at(frame);
            } catch (RenderException e) {
                throw e.prefixed(Variables.blame(template(frame)));
            }
        };
    }

    private String template(Frame frame) {
        return requireNonNull(filesByStart.floorEntry(position(frame, length, loop)))
                .getValue();
    }

    /** An empty name is the usual way to have no picture; a name without a file may be a slip, so it gets a note. */
    @Override
    public String at(Frame frame) {
        String template = template(frame);
        String name = frame.fill(template);
        if ((standIn.isEmpty() && !optional) || frame.context().has(name)) {
            return name;
        }
        boolean replaced = !standIn.isEmpty() && frame.context().has(frame.fill(standIn));
        if (Variables.in(template).stream()
                .noneMatch(column -> frame.fill("{" + column + "}").isEmpty())) {
            frame.notes()
                    .accept(place + ": " + Variables.blame(template) + "there is no such picture, so "
                            + (replaced ? "its stand-in was drawn" : "the layer was left out"));
        }
        return standIn.isEmpty() ? name : frame.fill(standIn);
    }
}
