package io.renderfarm.server.imaging.assemble;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.Renderer;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes the frames of one assembly. */
final class Stills {
    private final Renderer renderer;
    private @Nullable Size first;

    Stills() throws IOException {
        renderer = new Renderer(Engine.AUTO, Limits.DEFAULT, Catalogue.load(List.of()));
    }

    Picture read(Assembler.Still still) throws IOException, InterruptedException {
        try {
            return renderer.decode(still.file());
        } catch (RenderException e) {
            throw new IOException(still.file() + ": " + e.reason(), e);
        }
    }

    /** The same, for a frame that must have the size of those before it. */
    Picture readAlike(Assembler.Still still) throws IOException, InterruptedException {
        Picture picture = read(still);
        if (first != null && !first.equals(picture.size())) {
            throw new IOException(still.file() + " is " + picture.size() + ", and the frames before it are " + first);
        }
        first = picture.size();
        return picture;
    }
}
