package io.renderfarm.server.imaging.filter;

import static io.renderfarm.server.imaging.filter.Samples.apply;
import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.drawn;
import static io.renderfarm.server.imaging.filter.Samples.pictureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.renderfarm.api.wire.FilterInfo;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.api.Test;

/** Holds the reference and the gallery of docs/filters.md to the catalogue. With -Dmanual.update=true it rewrites them. */
class FilterManualTest {
    private static final Path ROOT = Path.of(System.getProperty("renderfarm.root"));
    private static final boolean UPDATE = Boolean.getBoolean("manual.update");
    private static final String MARKER = "<!-- docs/make-gallery writes all that follows. -->\n";
    private static final int WIDTH = 270;
    private static final int HEIGHT = 180;
    private static final int GAP = 12;

    /** What the picture needs first, for filters that would do nothing to it as it is. */
    private static final Map<String, List<String>> PREPARED = Map.of(
            "trim", List.of("resize=60%", "pad=20,70,52,38,teal"),
            "flatten", List.of("rounded=40%"),
            "normalize", List.of("contrast=0.35"),
            "sharpen", List.of("blur=1"));

    private static final Set<String> ON_BALLOONS = Set.of(
            "rotate",
            "flip",
            "flop",
            "crop",
            "grayscale",
            "sepia",
            "matrix",
            "saturation",
            "blur",
            "sharpen",
            "kernel",
            "pixelate");

    @Test
    void theReferenceIsCurrent() throws Exception {
        Path manual = ROOT.resolve("docs/filters.md");
        String text = Files.readString(manual).replace("\r\n", "\n");
        StringBuilder expected = new StringBuilder(text.substring(0, text.indexOf(MARKER)) + MARKER);
        List<FilterInfo> filters = builtIn();
        expected.append('\n')
                .append(filters.stream()
                        .map(filter -> "[%s](#%<s)".formatted(filter.name()))
                        .collect(Collectors.joining(" ·\n")))
                .append('\n');
        for (FilterInfo filter : filters) {
            expected.append("\n### %s\n\n%s\n\n`-f '%s'`\n\n![Before and after %1$s](images/filters/%1$s.jpg)\n"
                    .formatted(filter.name(), filter.summary(), filter.example()));
            expected.append(filter.parameters().isEmpty() ? "" : "\n| parameter | takes | default |\n|---|---|---|\n");
            for (FilterInfo.Parameter parameter : filter.parameters()) {
                String fallback = parameter.fallback() == null ? "required" : "`" + parameter.fallback() + "`";
                expected.append("| `%s` | %s | %s |\n".formatted(parameter.name(), parameter.expects(), fallback));
            }
        }
        if (UPDATE) {
            Files.writeString(manual, expected);
        } else {
            assertThat(text).as("run docs/make-gallery").isEqualTo(expected.toString());
        }
    }

    @Test
    void theGalleryIsCurrentAndEachExampleShowsAChange() throws Exception {
        FakeContext context = new FakeContext();
        context.pictures.put("logo.png", read("examples/catalogue/logo.png"));
        context.variables.put("name", "mountains");
        Picture balloons = apply("resize=" + WIDTH, read("examples/photos/balloons.jpg"));
        Picture mountains = apply("resize=" + WIDTH, read("examples/photos/mountains.jpg"));
        for (FilterInfo filter : builtIn()) {
            Picture before = ON_BALLOONS.contains(filter.name()) ? balloons : mountains;
            for (String step : PREPARED.getOrDefault(filter.name(), List.of())) {
                before = apply(step, before);
            }
            Picture after = apply(filter.example(), before, context);
            assertThat(Arrays.equals(after.argb(), before.argb()))
                    .as(filter.name())
                    .isFalse();
            byte[] pair = jpeg(sideBySide(before, after));
            String file = "docs/images/filters/" + filter.name() + ".jpg";
            if (UPDATE) {
                Files.write(ROOT.resolve(file), pair);
            }
            Picture current = pictureOf(ImageIO.read(new ByteArrayInputStream(pair)));
            // Compared in blocks, so that another JPEG encoder or a rounding in the resampler does not count.
            assertThatCode(() -> assertClose(apply("pixelate=8", read(file)), apply("pixelate=8", current), 4))
                    .as("%s is out of date; run docs/make-gallery", file)
                    .doesNotThrowAnyException();
        }
    }

    private static List<FilterInfo> builtIn() {
        return Arrays.stream(BuiltIn.values())
                .map(filter -> filter.type().info(filter.filterName()))
                .toList();
    }

    private static Picture read(String file) throws IOException {
        return pictureOf(ImageIO.read(ROOT.resolve(file).toFile()));
    }

    private static Picture sideBySide(Picture before, Picture after) throws RenderException {
        Picture pair = drawn(
                2 * WIDTH + GAP,
                HEIGHT,
                (x, y) -> x >= WIDTH && x < WIDTH + GAP ? -1 : (x / 9 + y / 9) % 2 == 0 ? 0xffe4e4e4 : 0xfff6f6f6);
        String fit = "resize=" + WIDTH + "x" + HEIGHT + ",pad,enlarge=no";
        Blend.NORMAL.draw(apply(fit, before), 0, 0, 1, pair);
        Blend.NORMAL.draw(apply(fit, after), WIDTH + GAP, 0, 1, pair);
        return pair;
    }

    private static byte[] jpeg(Picture picture) throws IOException {
        BufferedImage image = new BufferedImage(picture.width(), picture.height(), BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, picture.width(), picture.height(), picture.argb(), 0, picture.width());
        ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
        ImageWriteParam quality = writer.getDefaultWriteParam();
        quality.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        quality.setCompressionQuality(0.9f);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            writer.setOutput(out);
            writer.write(null, new IIOImage(image, null, null), quality);
        }
        return bytes.toByteArray();
    }
}
