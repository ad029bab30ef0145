package io.renderfarm.server.imaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.spi.Limits;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.picture.Lanczos;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.picture.StepContext;
import io.renderfarm.server.imaging.scene.Scenes;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.imageio.ImageIO;

/** Turns one source into its encoded renditions. */
public final class Renderer {
    private static final Set<Format> FORMATS = Set.of(Format.JPEG, Format.PNG, Format.GIF, Format.BMP, Format.TIFF);
    private final Engine engine;
    private final Limits limits;
    private final Catalogue filters;
    private final Scenes scenes;

    public Renderer(Engine engine, Limits limits, Catalogue filters) {
        this.engine = engine;
        this.limits = limits;
        this.filters = filters;
        this.scenes = new Scenes(filters);
    }

    public Capabilities capabilities() {
        return new Capabilities(List.of(new Capabilities.EngineInfo(Engine.JAVA, Runtime.version().toString(), FORMATS, FORMATS)), List.of(), filters.names());
    }

    public Rendered render(Input input, List<Recipe> recipes, Engine wanted, Map<String, String> variables, RenderHost host) throws RenderException, InterruptedException {
        try {
            Format format = null;
            Picture source;
            if (input instanceof Input.Frame frame) {
                source = scenes.render(new String(host.asset(frame.frame().scene()), UTF_8), frame.frame().frame(), new Context(variables, frame.frame().assets(), host));
            } else {
                byte[] bytes = input instanceof Input.File file ? Files.readAllBytes(file.path()) : ((Input.Bytes) input).bytes();
                source = decode(bytes);
                format = bytes[0] == -1 ? Format.JPEG : Format.PNG;
            }
            host.sized(source.width(), source.height());
            host.admit(source.size().pixels() * 8, 0);
            List<Rendered.Encoded> outputs = new ArrayList<>();
            for (Recipe recipe : recipes) {
                Picture picture = source;
                for (Step step : filters.compile(recipe.filters())) {
                    picture = step.apply(picture, new Context(variables, recipe.assets(), host));
                }
                Format to = recipe.format() != null ? recipe.format() : format != null ? format : Format.PNG;
                BufferedImage image = picture.asImage();
                if (to == Format.JPEG || to == Format.BMP) {
                    image = new BufferedImage(picture.width(), picture.height(), BufferedImage.TYPE_INT_RGB);
                    image.createGraphics().drawImage(picture.asImage(), 0, 0, new java.awt.Color(recipe.background()), null);
                }
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                ImageIO.write(image, to.name(), out);
                outputs.add(new Rendered.Encoded(to, picture.width(), picture.height(), out.toByteArray()));
            }
            return new Rendered(format, outputs, List.of());
        } catch (IOException e) {
            throw new RenderException(Cause.BAD_INPUT, "cannot be read: " + e.getMessage());
        }
    }

    private static Picture decode(byte[] bytes) throws RenderException {
        try {
            BufferedImage image = ImageIO.read(new ByteArrayInputStream(bytes));
            if (image == null) {
                throw new RenderException(Cause.BAD_INPUT, bytes.length == 0 ? "the file is empty" : "not a picture");
            }
            int width = image.getWidth();
            return new Picture(width, image.getHeight(), image.getRGB(0, 0, width, image.getHeight(), null, 0, width), image.getColorModel().hasAlpha());
        } catch (IOException e) {
            throw new RenderException(Cause.BAD_INPUT, "the picture is damaged: " + e.getMessage());
        }
    }

    private record Context(Map<String, String> variables, Map<String, String> assets, RenderHost host) implements StepContext {
        @Override
        public String hash(String name) {
            return requireNonNull(assets.get(name));
        }

        @Override
        public byte[] file(String name) throws RenderException {
            return host.asset(hash(name));
        }

        @Override
        public Picture picture(String name) throws RenderException {
            return decode(file(name));
        }

        @Override
        public Picture picture(String name, Size size) throws RenderException {
            return scale(picture(name), new ScalingStep.Plan(size, 0, 0, size));
        }

        @Override
        public Picture scale(Picture picture, ScalingStep.Plan plan) {
            return Lanczos.scale(picture, plan);
        }
    }
}
