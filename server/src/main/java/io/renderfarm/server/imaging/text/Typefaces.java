package io.renderfarm.server.imaging.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.internal.font.FontName;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.StepContext;
import io.renderfarm.server.imaging.text.harfbuzz.HarfBuzzFont;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** Opens fonts, and keeps those that were used last for all of the process's renders. */
final class Typefaces {
    private static final int BOLD_FROM = 600;
    private static final long MOST_BYTES =
            Math.min(512L << 20, Runtime.getRuntime().maxMemory() / 4);

    /** Why HarfBuzz did not load, if it did not. */
    private static final Optional<String> UNSHAPED = loadHarfBuzz();

    private static final Map<String, Typeface> BUILT_IN = new HashMap<>();
    private static final BoundedCache<String, FontFile> FILES_BY_HASH =
            new BoundedCache<>(MOST_BYTES, file -> file.bytes.limit(), file -> {});

    private Typefaces() {}

    private static Optional<String> loadHarfBuzz() {
        try {
            HarfBuzzFont.load();
            return Optional.empty();
        } catch (IOException | LinkageError e) {
            LoggerFactory.getLogger(Typefaces.class)
                    .warn(
                            "HarfBuzz did not load ({}), so text has no ligatures and less kerning, and text that needs shaping is refused",
                            e.getMessage());
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    static synchronized Typeface builtIn(FontName font) {
        return BUILT_IN.computeIfAbsent(dejaVu(font), file -> {
            String resource = "/net/sf/jasperreports/fonts/dejavu/DejaVu" + file + ".ttf";
            try (InputStream in = Typefaces.class.getResourceAsStream(resource)) {
                return new FontFile(requireNonNull(in, resource).readAllBytes()).open(new FontName(file + ".ttf", 0));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private static String dejaVu(FontName font) {
        String family = switch (font.name().split("-", 2)[0]) {
            case "serif" -> "Serif";
            case "mono" -> "SansMono";
            case "condensed" -> "SansCondensed";
            default -> "Sans";
        };
        boolean bold = font.name().contains("-bold") || font.weight() >= BOLD_FROM;
        String slant = family.equals("Serif") ? "Italic" : "Oblique";
        String style = (bold ? "Bold" : "") + (font.name().endsWith("-italic") ? slant : "");
        return style.isEmpty() ? family : family + "-" + style;
    }

    /** Throws {@link IllegalArgumentException}, with a message for users, if the file does not hold that font. */
    static synchronized Typeface of(FontName font, StepContext context) throws RenderException {
        if (font.kind() == FontName.Kind.BUILT_IN) {
            return builtIn(font);
        }
        String hash = context.hash(font.asset());
        try {
            FontFile file = FILES_BY_HASH.get(hash);
            if (file == null) {
                byte[] content = context.file(font.asset());
                if (new String(content, 0, Math.min(4, content.length), ISO_8859_1).matches("wOF[F2]")) {
                    throw new IllegalArgumentException(font.name()
                            + " is a WOFF or WOFF2 font for the web, which is not read; use its .ttf or .otf file");
                }
                file = new FontFile(content);
                FILES_BY_HASH.put(hash, file);
            }
            return file.open(font);
        } catch (IOException e) {
            throw new IllegalArgumentException(font.name() + " is not a TrueType or OpenType font, or is damaged", e);
        }
    }

    /** A file outside the heap, where HarfBuzz can read it, and the typefaces that have been opened from it. */
    private static final class FontFile {
        private final ByteBuffer bytes;
        private final List<FontFace> faces;
        private final Map<FontName, Typeface> opened = new HashMap<>();

        FontFile(byte[] content) throws IOException {
            bytes = ByteBuffer.allocateDirect(content.length).put(0, content);
            faces = FontFace.in(bytes);
        }

        Typeface open(FontName font) throws IOException {
            Typeface typeface = opened.get(font);
            if (typeface == null) {
                typeface = open(face(font), font);
                opened.put(font, typeface);
            }
            return typeface;
        }

        /** A variable font that is named as a family is regular, though its file may start at the thinnest. */
        private Typeface open(FontFace face, FontName font) throws IOException {
            int usual = font.kind() == FontName.Kind.FAMILY ? FontFace.REGULAR : 0;
            int weight = !face.hasWeightAxis() ? 0 : font.weight() > 0 ? font.weight() : usual;
            if (UNSHAPED.isEmpty()) {
                return new ShapedTypeface(bytes, face, weight);
            }
            try {
                return new PlainTypeface(bytes, face, weight, UNSHAPED.get());
            } catch (RuntimeException e) {
                throw new IOException(e);
            }
        }

        private FontFace face(FontName font) {
            String wanted = font.face();
            if (wanted.isEmpty()) {
                return faces.get(0);
            } else if (wanted.matches("\\d{1,4}") && Integer.parseInt(wanted) < faces.size()) {
                return faces.get(Integer.parseInt(wanted));
            }
            return FontFace.named(wanted, font.weight(), faces)
                    .orElseThrow(() -> new IllegalArgumentException(font.asset() + " has no face '" + wanted + "'; "
                            + Nearest.hint(
                                    wanted,
                                    faces.stream().map(FontFace::fullName).toList())));
        }
    }
}
