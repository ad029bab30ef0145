package io.renderfarm.server.imaging.text;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.StepContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** A font as a user names it: one that every worker carries, or a file. */
public record FontChoice(String name) {
    /** What a name may be, in words. */
    public static final String EXPECTS =
            "sans, serif, mono or condensed, each also with -bold, -italic or -bold-italic, or a .ttf or .otf file";

    private static final Pattern BUILT_IN = Pattern.compile("(sans|serif|mono|condensed)(-bold)?(-italic)?");
    private static final int FILES_KEPT = 8;
    private static final Map<String, Typeface> CARRIED = new ConcurrentHashMap<>();
    private static final BoundedCache<String, Typeface> FILES_BY_HASH = new BoundedCache<>(FILES_KEPT);

    public FontChoice {
        if (!BUILT_IN.matcher(name).matches() && !name.matches("(?is).+\\.[to]tf")) {
            throw new IllegalArgumentException("font must be " + EXPECTS);
        }
    }

    /** The font that lends the letters which another lacks. */
    public static Typeface fallback() {
        return carried("sans");
    }

    /** The file that it reads, if any. */
    public List<Asset> assets() {
        return isFile() ? List.of(new Asset(name, false)) : List.of();
    }

    /** Throws {@link IllegalArgumentException} for text that cannot be drawn, as far as that shows without reading a file. */
    public void check(String text) {
        if (!isFile()) {
            Shaper.shape(text, carried(name));
        }
    }

    public Typeface load(StepContext context) throws RenderException {
        if (!isFile()) {
            return carried(name);
        }
        String hash = context.hash(name);
        Typeface face = FILES_BY_HASH.get(hash);
        if (face == null) {
            face = read(context.file(name));
            FILES_BY_HASH.put(hash, face);
        }
        return face;
    }

    private boolean isFile() {
        return name.contains(".");
    }

    private Typeface read(byte[] file) throws RenderException {
        try {
            return new Typeface(file);
        } catch (IOException | RuntimeException e) {
            throw new RenderException(Cause.BAD_INPUT, name + " is not a TrueType or OpenType font, or is damaged");
        }
    }

    private static Typeface carried(String name) {
        return CARRIED.computeIfAbsent(name, key -> {
            String resource = "/net/sf/jasperreports/fonts/dejavu/DejaVu" + fileName(key) + ".ttf";
            try (InputStream in = FontChoice.class.getResourceAsStream(resource)) {
                return new Typeface(requireNonNull(in, resource).readAllBytes());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private static String fileName(String name) {
        String family = switch (name.split("-", 2)[0]) {
            case "serif" -> "Serif";
            case "mono" -> "SansMono";
            case "condensed" -> "SansCondensed";
            default -> "Sans";
        };
        String slant = family.equals("Serif") ? "Italic" : "Oblique";
        String style = (name.contains("-bold") ? "Bold" : "") + (name.endsWith("-italic") ? slant : "");
        return style.isEmpty() ? family : family + "-" + style;
    }
}
