package io.renderfarm.server.imaging;

import io.renderfarm.api.wire.PageSize;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.RowSink;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.StepContext;
import io.renderfarm.server.imaging.pipeline.Rendered;
import io.renderfarm.server.imaging.scene.Scenes;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;

/** Draws one frame of a scene, as if it were a file being decoded. */
final class SceneDecoder implements Decoder {
    /** The canvas, a layer, and the pictures that the layer's filters and blending make. */
    private static final int CANVASES = 6;

    private final Scenes scenes;
    private final String text;
    private final int frame;
    private final StepContext context;
    private final Header header;
    private final Set<String> notes = new LinkedHashSet<>();

    SceneDecoder(Scenes scenes, String text, int frame, StepContext context) throws RenderException {
        this.scenes = scenes;
        this.text = text;
        this.frame = frame;
        this.context = context;
        SceneInfo info = scenes.check("scene", text);
        double dpi = info.page().dpi();
        Metadata metadata =
                dpi == PageSize.SCREEN_DPI ? Metadata.NONE : Metadata.NONE.withDensity(Density.dpi(dpi, dpi));
        header = Header.still(new Size(info.width(), info.height()), null, metadata, 4, false);
    }

    /** The result with what drawing had to say about it. */
    Rendered withNotes(Rendered rendered) {
        return new Rendered(
                rendered.sourceFormat(),
                rendered.sourceChecksum(),
                rendered.outputs(),
                Stream.concat(notes.stream(), rendered.notes().stream()).toList());
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public Footprint footprint(Size wanted) {
        return new Footprint(CANVASES * header.sampleBytes(), 0);
    }

    @Override
    public void next(Size wanted, RowSink sink) throws RenderException {
        sink.addWhole(scenes.render(text, frame, context, notes::add), null);
    }
}
