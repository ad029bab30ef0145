package io.renderfarm.server.imaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.format.SourceVariable;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.Checksums;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.MemoryShortage;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.pipeline.AssetPictures;
import io.renderfarm.server.imaging.pipeline.ClassPreloader;
import io.renderfarm.server.imaging.pipeline.Decoders;
import io.renderfarm.server.imaging.pipeline.Engines;
import io.renderfarm.server.imaging.pipeline.Guard;
import io.renderfarm.server.imaging.pipeline.Pipeline;
import io.renderfarm.server.imaging.pipeline.RenderHost;
import io.renderfarm.server.imaging.pipeline.Rendered;
import io.renderfarm.server.imaging.scene.Scenes;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * Turns one source into its encoded renditions. It is thread-safe, and the bytes that it makes depend only on the
 * source's content, the list of recipes and the versions of the engines.
 */
public final class Renderer {
    private final Catalogue filters;
    private final Engines engines;
    private final Guard guard;
    private final AssetPictures assets;
    private final Scenes scenes;

    /** Loads libvips unless {@code engine} rules it out. If it is missing, {@link #capabilities} says so. */
    public Renderer(Engine engine, Limits limits, Catalogue filters) {
        this(engine, limits, filters, false);
    }

    /** With {@code deferLibvips}, which suits a short job, a libvips that is plainly installed is loaded when needed. */
    public Renderer(Engine engine, Limits limits, Catalogue filters, boolean deferLibvips) {
        this.filters = filters;
        engines = new Engines(engine, deferLibvips);
        for (Throwable error : engines.loadErrors) {
            LoggerFactory.getLogger(Renderer.class).debug("libvips did not load: {}", error.getMessage());
        }
        guard = new Guard(limits);
        assets = new AssetPictures(engines, guard);
        scenes = new Scenes(filters);
    }

    /** Loads libvips, if it is there, for the renderers to come. */
    public static void loadLibvips() {
        var unused = new Engines(Engine.VIPS, false);
    }

    /** Loads the classes that a photo needs. */
    public static void preload() {
        try {
            ClassPreloader.run();
        } catch (RenderException | InterruptedException e) {
            throw new IllegalStateException("our own JPEG could not be scaled", e);
        }
    }

    /** Checks a scene, and that its canvas is within the limits. */
    public SceneInfo checkScene(String name, String text) throws RenderException {
        SceneInfo info = scenes.check(name, text);
        try {
            guard.checkCanvas(new Size(info.width(), info.height()));
        } catch (RenderException e) {
            throw e.prefixed(name + ": ");
        }
        return info;
    }

    public Capabilities capabilities() {
        return engines.capabilities(filters.names());
    }

    /**
     * Decodes a source once and makes an output for each recipe. With no recipes it only decodes. Interrupting the
     * thread stops it at the next row or step.
     *
     * @throws RenderException BAD_INPUT or TOO_LARGE for the picture's faults, UNSUPPORTED if another worker might manage
     */
    public Rendered render(
            RenderInput input, List<Recipe> recipes, Engine engine, Map<String, String> variables, RenderHost host)
            throws RenderException, InterruptedException {
        List<Pipeline.Order> orders = new ArrayList<>();
        for (Recipe recipe : recipes) {
            orders.add(new Pipeline.Order(
                    recipe, filters.compile(recipe.filters()), assets.context(recipe.assets(), variables, host)));
        }
        try {
            return input.accept(new Render(orders, engine, variables, host));
        } catch (RenderException e) {
            // A step cannot throw InterruptedException, so it fails some other way and leaves the flag set.
            Decoder.checkInterrupt();
            throw e;
        } catch (OutOfMemoryError e) {
            throw MemoryShortage.ofJava(e);
        }
    }

    /** A file's first frame, upright and in sRGB, the same whatever engines there are. */
    public Picture decode(Path file) throws RenderException, InterruptedException {
        return assets.decode(guard.read(file), null, format -> {});
    }

    private interface Content {
        ByteBuffer read() throws RenderException, InterruptedException;
    }

    /** One call of {@link #render}. */
    private final class Render implements RenderInput.Visitor<Rendered> {
        private final List<Pipeline.Order> orders;
        private final Engine engine;
        private final Map<String, String> variables;
        private final RenderHost host;

        Render(List<Pipeline.Order> orders, Engine engine, Map<String, String> variables, RenderHost host) {
            this.orders = orders;
            this.engine = engine;
            this.variables = variables;
            this.host = host;
        }

        @Override
        public Rendered file(Path path) throws RenderException, InterruptedException {
            return picture(() -> guard.read(path));
        }

        @Override
        public Rendered bytes(byte[] bytes) throws RenderException, InterruptedException {
            return picture(() -> {
                guard.checkBytes(bytes.length);
                return ByteBuffer.wrap(bytes);
            });
        }

        @Override
        public Rendered frame(Payload.SceneFrame frame) throws RenderException, InterruptedException {
            String text = new String(host.asset(frame.scene()), UTF_8);
            SceneDecoder drawing =
                    new SceneDecoder(scenes, text, frame.frame(), assets.context(frame.assets(), variables, host));
            guard.checkCanvas(drawing.header().upright());
            return drawing.withNotes(new Pipeline(engines, engine, guard, host).run(drawing, null, orders));
        }

        private Rendered picture(Content content) throws RenderException, InterruptedException {
            int page = Integer.parseInt(variables.getOrDefault(SourceVariable.PAGE.key, "0"));
            try {
                ByteBuffer bytes = content.read();
                long checksum = Checksums.of(bytes);
                PictureFile file = Parsers.parse(bytes, page);
                return Decoders.tryInTurn(
                                file,
                                engines.readers(engine, file.format()),
                                host::beforeNativeDecoder,
                                source -> new Pipeline(engines, engine, guard, host)
                                        .run(source, file.outerFormat(), orders))
                        .withSourceChecksum(checksum);
            } catch (RenderException e) {
                throw page == 0 ? e : e.prefixed("page " + page + ": ");
            }
        }
    }
}
