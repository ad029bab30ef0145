package io.renderfarm.server.imaging.filter;

import static io.renderfarm.server.imaging.filter.Samples.assertClose;
import static io.renderfarm.server.imaging.filter.Samples.at;
import static io.renderfarm.server.imaging.filter.Samples.drawn;
import static io.renderfarm.server.imaging.filter.Samples.noise;
import static io.renderfarm.server.imaging.filter.Samples.plain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.text.Colours;
import io.renderfarm.api.plugin.FilterPlugin;
import io.renderfarm.api.plugin.Operation;
import io.renderfarm.api.wire.FilterInfo;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.geom.AffineTransform;
import java.awt.image.AffineTransformOp;
import java.awt.image.BufferedImage;
import java.awt.image.CropImageFilter;
import java.awt.image.ReplicateScaleFilter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginLoaderTest {
    @TempDir
    Path folder;

    private Path plugin(String className, String filterName) throws IOException {
        Path classes = Files.createDirectories(folder.resolve(className).resolve("META-INF/services"))
                .getParent()
                .getParent();
        Files.writeString(classes.resolve("META-INF/services/" + FilterPlugin.class.getName()), className);
        Path source = Files.writeString(classes.resolve(className + ".java"), """
                import io.renderfarm.api.plugin.*;
                public class %s implements FilterPlugin {
                    static final Parameter<Integer> COLOUR = Parameter.colour("colour").orElse("red");
                    public String name() { return "%s"; }
                    public String summary() { return "Marks the corner."; }
                    public java.util.List<Parameter<?>> parameters() { return java.util.List.of(COLOUR); }
                    public Operation create(Arguments given) { return image -> { image.setRGB(0, 0, given.get(COLOUR)); return image; }; }
                }
                """.formatted(className, filterName));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString()))
                .isZero();
        return classes;
    }

    @Test
    void aPluginIsListedCheckedAndRunOnACopy() throws Exception {
        Catalogue catalogue = Catalogue.load(List.of(plugin("Dot", "dot")));
        assertThat(catalogue.names()).contains("dot", "resize");
        assertThat(catalogue.filters())
                .contains(new FilterInfo(
                        "dot",
                        "Marks the corner.",
                        List.of(new FilterInfo.Parameter("colour", Colours.EXPECTS, "red")),
                        "dot"));
        assertThatThrownBy(() -> catalogue.compile(List.of(Filter.parse("dot=mauv"))))
                .hasMessageContaining("colour must be");
        Picture input = plain(2, 1, -1);
        Picture result =
                catalogue.compile(List.of(Filter.parse("dot=#00f8"))).get(0).apply(input, new FakeContext());
        assertThat(result.argb()).containsExactly(0x880000ff, -1);
        assertThat(result.hasAlpha()).isTrue();
        assertThat(input.argb()).containsExactly(-1, -1);
    }

    @Test
    void whatCannotBeLoadedIsNamed() throws Exception {
        Path text = Files.writeString(folder.resolve("notes.jar"), "no jar");
        Path clash = plugin("Clash", "blur");
        assertThatThrownBy(() -> Catalogue.load(List.of(folder.resolve("gone.jar"))))
                .hasMessageContaining("there is no plug-in jar or folder")
                .hasMessageContaining("gone.jar");
        assertThatThrownBy(() -> Catalogue.load(List.of(text))).hasMessageContaining("notes.jar holds no filter");
        assertThatThrownBy(() -> Catalogue.load(List.of(clash)))
                .hasMessageContaining("there is already a filter 'blur'");
        Files.delete(clash.resolve("Clash.class"));
        assertThatThrownBy(() -> Catalogue.load(List.of(clash)))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("Clash not found");
    }

    private static Picture run(Operation operation, Picture input) throws RenderException {
        return new PluginStep("test", operation).apply(input, new FakeContext());
    }

    @Test
    void theJdksFiltersAreWrappedInOneLine() throws Exception {
        Picture photo = noise(9, 7, true);
        assertClose(
                run(Operation.of(new CropImageFilter(2, 1, 4, 5)), photo),
                drawn(4, 5, (x, y) -> at(photo, x + 2, y + 1)),
                0);
        assertClose(
                run(Operation.of(new ReplicateScaleFilter(18, 14)), photo),
                drawn(18, 14, (x, y) -> at(photo, x / 2, y / 2)),
                0);
        Operation mirror = Operation.of(
                new AffineTransformOp(new AffineTransform(-1, 0, 0, 1, 9, 0), AffineTransformOp.TYPE_NEAREST_NEIGHBOR));
        assertClose(run(mirror, photo), drawn(9, 7, (x, y) -> at(photo, 8 - x, y)), 0);
    }

    @Test
    void aGrayResultKeepsItsLevels() throws Exception {
        BufferedImage gray = new BufferedImage(1, 1, BufferedImage.TYPE_BYTE_GRAY);
        gray.getRaster().setSample(0, 0, 0, 0x40);
        assertThat(run(image -> gray, plain(1, 1, 0)).argb()).containsExactly(0xff404040);
    }

    @Test
    void aRefusalIsThePicturesFaultAndAnythingElseTheWorkers() {
        assertThatThrownBy(() -> run(
                        image -> {
                            throw new IllegalArgumentException("too dark");
                        },
                        plain(1, 1, 0)))
                .isInstanceOf(RenderException.class)
                .hasMessage("filter 'test': too dark");
        assertThatThrownBy(() -> run(
                        image -> {
                            throw new IllegalStateException();
                        },
                        plain(1, 1, 0)))
                .isInstanceOf(IllegalStateException.class);
    }
}
