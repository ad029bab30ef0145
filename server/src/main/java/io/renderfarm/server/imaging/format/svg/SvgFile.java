package io.renderfarm.server.imaging.format.svg;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An SVG file, rewritten so that every libvips draws it as a browser does. libvips takes an inch for 72 pixels where CSS
 * says 96, and enlarges only the canvas of a drawing that has no {@code viewBox}. So lengths are given in pixels, and
 * the root gets a size and a {@code viewBox}.
 */
public final class SvgFile implements PictureFile {
    private static final Pattern ATTRIBUTE = Pattern.compile("\\s([^\\s=]++)\\s*+=\\s*+(\"[^\"]*+\"|'[^']*+')");
    private static final Pattern STYLED_SIDE =
            Pattern.compile("(?<![\\w-])(width|height)\\s*+:\\s*+([^;\"'!]*+)[^;\"']*+;?");

    /** What browsers give a drawing that has no size. */
    private static final Size DEFAULT = new Size(300, 150);

    private final Charset charset;
    private final SvgText text;

    /** The root's attributes, with their quotes. */
    private final Map<String, String> root = new LinkedHashMap<>();

    /** Empty until it is known. */
    private final Optional<Size> size;

    public SvgFile(ByteBuffer data) {
        this(
                charsetOf(data),
                new SvgText(charsetOf(data).decode(data.duplicate()).toString()),
                0,
                0);
    }

    private SvgFile(Charset charset, SvgText text, double drawnWidth, double drawnHeight) {
        this.charset = charset;
        this.text = text;
        for (Matcher attribute = ATTRIBUTE.matcher(text.rootTag()); attribute.find(); ) {
            root.put(attribute.group(1), attribute.group(2));
        }
        for (Matcher side = STYLED_SIDE.matcher(root.getOrDefault("style", "")); side.find(); ) {
            if (SvgText.pixels(side.group(2)) > 0) {
                root.put(side.group(1), "'" + side.group(2) + "'");
            }
        }
        root.computeIfPresent(
                "style", (name, style) -> STYLED_SIDE.matcher(style).replaceAll(""));

        String[] box = value("viewBox").split("[\\s,]+", -1);
        double boxWidth = box.length == 4 ? SvgText.pixels(box[2]) : 0;
        double boxHeight = box.length == 4 ? SvgText.pixels(box[3]) : 0;
        boolean boxed = boxWidth > 0 && boxHeight > 0;
        double width = SvgText.pixels(value("width"));
        double height = SvgText.pixels(value("height"));
        if (width == 0) {
            width = !boxed ? drawnWidth : height > 0 ? height * boxWidth / boxHeight : boxWidth;
        }
        if (height == 0) {
            height = boxed ? width * boxHeight / boxWidth : drawnHeight;
        }
        size = width > 0 && height > 0 ? Optional.of(Size.rounded(width, height)) : Optional.empty();
        if (size.isEmpty()) {
            root.keySet().removeAll(List.of("width", "height", "viewBox"));
            return;
        }
        root.put("width", "'" + size.get().width() + "'");
        root.put("height", "'" + size.get().height() + "'");
        if (!boxed) {
            root.put("viewBox", "'0 0 " + size.get().width() + " " + size.get().height() + "'");
        }
    }

    @Override
    public Format format() {
        return Format.SVG;
    }

    /** Empty if the drawing is as large as what it draws, which only its decoder can measure. */
    @Override
    public Optional<Header> header() {
        return size.map(natural -> Header.still(natural, null, Metadata.NONE, 4, false));
    }

    /** The same drawing with a header, given how far what it draws reaches. */
    public SvgFile reaching(Size drawn) {
        // A drawing whose every length is a percentage has no extent.
        Size extent = drawn.width() > 1 && drawn.height() > 1 ? drawn : DEFAULT;
        return new SvgFile(charset, text, extent.width(), extent.height());
    }

    @Override
    public List<ByteBuffer> stream() {
        StringBuilder attributes = new StringBuilder();
        root.forEach(
                (name, value) -> attributes.append(' ').append(name).append('=').append(value));
        return List.of(ByteBuffer.wrap(text.withRootAttributes(attributes).getBytes(charset)));
    }

    @Override
    public long length() {
        return text.length();
    }

    /** Whether it can do no harm with the XML parser's limits lifted, which also guard against nesting and entities. */
    public boolean isTame() {
        return text.isTame();
    }

    private String value(String attribute) {
        String quoted = root.getOrDefault(attribute, "''");
        return quoted.substring(1, quoted.length() - 1).strip();
    }

    /** Latin-1 passes every byte of UTF-8, and of any other superset of ASCII, through unchanged. */
    private static Charset charsetOf(ByteBuffer data) {
        if (Bytes.has(data, 0, "\376\377") || data.get(0) == 0) {
            return UTF_16BE;
        }
        return Bytes.has(data, 0, "\377\376") || data.get(1) == 0 ? UTF_16LE : ISO_8859_1;
    }
}
