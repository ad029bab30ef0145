package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.plugin.Parameter;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.server.imaging.filter.Blend;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.filter.Parameters;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns YAML into a scene, and refuses anything wrong with its line and what was expected. For one use. */
final class SceneReader {
    private static final int VERSION = 1;
    private static final int MAX_SIDE = 30_000;
    private static final int MAX_DEPTH = 32;
    private static final String LAYER_KEYS = "type opacity blend filters show delay " + LayerPlacement.KEYS;
    private static final Pattern SPAN = Pattern.compile("(\\d{1,7})(-(\\d{1,7})?)?");

    private enum Type {
        IMAGE(Sprite.KEYS),
        TEXT(Lettering.KEYS),
        QR(QrCode.KEYS),
        LINE("from to " + Style.KEYS),
        POLYLINE("points smooth " + Style.KEYS),
        POLYGON("points smooth " + Style.KEYS),
        RECTANGLE("width height radius " + Style.KEYS),
        OVAL("width height " + Style.KEYS),
        ARC("width height start sweep close " + Style.KEYS),
        GROUP("layers");

        final String keys;

        Type(String keys) {
            this.keys = keys;
        }
    }

    private final Catalogue catalogue;
    private final SceneReferences needs = new SceneReferences();
    private Lengths lengths = Lengths.USUAL;

    SceneReader(Catalogue catalogue) {
        this.catalogue = catalogue;
    }

    ParsedScene read(String name, String text) throws RenderException {
        Yaml root = Yaml.scene(name, text);
        Fields fields = new Fields(root);
        // The version comes first, as a later one may have keys that this release does not know.
        if (fields.has("version") && fields.get("version").as(Parameter.integer("version", 1, 1000)) != VERSION) {
            throw fields.get("version")
                    .error(
                            Cause.UNSUPPORTED,
                            "this release reads scenes of version " + VERSION + "; the scene needs a newer one");
        }
        fields.only("a scene", "version canvas dpi frames fps background define layers");
        if (!fields.has("version")) {
            throw fields.error("a scene starts with 'version: " + VERSION + "'");
        }
        lengths = new Lengths(fields.get("dpi", Parameter.number("dpi", 1, 10_000), Lengths.USUAL.dpi()));
        Point2D canvas = fields.get("canvas").as(lengths.canvas(MAX_SIDE));
        double fps = fields.get("fps", Parameter.number("fps", 0.01, 1000), 24.0);
        new Seconds(fps).convert(root);
        fields = new Fields(root);
        int frames = fields.get("frames", Parameter.integer("frames", 1, Keyframes.MAX_FRAME), 1);
        Optional<Paints.Fill> background = Paints.read(fields, "background", needs);
        Group layers = fields.has("layers") ? group(fields, 0) : new Group(List.of());
        return new ParsedScene(
                new SceneInfo(
                        (int) Math.round(canvas.getX()),
                        (int) Math.round(canvas.getY()),
                        frames,
                        fps,
                        needs.assets(),
                        needs.variables(),
                        PageSize.of(canvas.getX(), canvas.getY(), lengths.dpi())),
                background,
                layers);
    }

    private Group group(Fields fields, int depth) throws RenderException {
        if (depth > MAX_DEPTH) {
            throw fields.error("groups are nested more than " + MAX_DEPTH + " deep");
        }
        List<Layer> layers = new ArrayList<>();
        for (Yaml value : fields.get("layers").list(0, Integer.MAX_VALUE, "a list, with a dash before each layer")) {
            layers.add(layer(value.called("a layer"), depth));
        }
        return new Group(layers);
    }

    private Layer layer(Yaml value, int depth) throws RenderException {
        Fields fields = new Fields(value, lengths);
        needs.count(SceneReferences.POINTS_PER_LAYER, fields);
        Parameter<Type> types = Parameters.choice("type", Type.class);
        if (!fields.has("type")) {
            throw value.error("a layer needs a type: " + types.expects());
        }
        Type type = fields.get("type").as(types);
        fields.only("a layer of type " + type.name().toLowerCase(Locale.ROOT), type.keys + " " + LAYER_KEYS);
        if (type == Type.GROUP && fields.has("anchor")) {
            throw fields.get("anchor").error("a group has no anchor: it turns about its own x and y");
        }
        LayerFilters filters =
                fields.has("filters") ? LayerFilters.read(fields.get("filters"), catalogue, needs) : LayerFilters.NONE;
        Content content = switch (type) {
            case IMAGE -> {
                Sprite sprite = Sprite.read(fields, filters, needs);
                yield sprite.file().around(sprite);
            }
            case TEXT -> Lettering.read(fields, needs);
            case QR -> QrCode.read(fields, needs);
            case LINE -> Figures.line(fields, needs);
            case POLYLINE -> Figures.polyline(fields, needs);
            case POLYGON -> Figures.polygon(fields, needs);
            case RECTANGLE -> Figures.rectangle(fields, needs);
            case OVAL -> Figures.oval(fields, needs);
            case ARC -> Figures.arc(fields, needs);
            case GROUP -> group(fields, depth + 1);
        };
        return new Layer(
                value,
                content,
                LayerPlacement.read(fields),
                timing(fields),
                fields.number("opacity", 0, 1, 1),
                fields.choice("blend", Blend.NORMAL),
                type == Type.IMAGE ? LayerFilters.NONE : filters);
    }

    private static Layer.Timing timing(Fields fields) throws RenderException {
        int delay = fields.get("delay", Parameter.integer("delay", -Keyframes.MAX_FRAME, Keyframes.MAX_FRAME), 0);
        Parameter<Layer.Timing> show =
                Parameter.of("show", "frames such as 10-20, 10- or 10, or seconds such as 1s-2.5s", text -> {
                    Matcher span = SPAN.matcher(text);
                    Parameters.require(span.matches());
                    int first = Integer.parseInt(span.group(1));
                    int last = span.group(3) != null
                            ? Integer.parseInt(span.group(3))
                            : span.group(2) != null ? Integer.MAX_VALUE : first;
                    Parameters.require(first <= last);
                    return new Layer.Timing(first, last, delay);
                });
        return fields.get("show", show, new Layer.Timing(Integer.MIN_VALUE, Integer.MAX_VALUE, delay));
    }
}
