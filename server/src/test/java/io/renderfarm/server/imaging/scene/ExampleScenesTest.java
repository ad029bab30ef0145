package io.renderfarm.server.imaging.scene;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.server.imaging.filter.FakeContext;
import io.renderfarm.server.imaging.filter.Samples;
import io.renderfarm.server.imaging.picture.Picture;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExampleScenesTest {
    @ParameterizedTest
    @CsvSource({"photo-scenes/dunes.yaml, photos/dunes.jpg", "catalogue/logo.yaml, catalogue/logo.png"})
    void aStoredSceneStillDrawsItsPicture(String scene, String picture) throws Exception {
        Path examples = Path.of(System.getProperty("renderfarm.root"), "examples");
        Picture drawn = new Scenes(Samples.catalogue())
                .render(Files.readString(examples.resolve(scene)), 1, new FakeContext(), note -> {});
        Picture stored =
                Samples.pictureOf(ImageIO.read(examples.resolve(picture).toFile()));
        Samples.assertClose(Samples.apply("resize=100", drawn), Samples.apply("resize=100", stored), 4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"aurora", "balloons", "lighthouse", "mountains", "planet"})
    void theOtherPhotosScenesStillOpen(String name) throws Exception {
        Path scene = Path.of(System.getProperty("renderfarm.root"), "examples/photo-scenes", name + ".yaml");
        assertThat(new Scenes(Samples.catalogue())
                        .check(name, Files.readString(scene))
                        .width())
                .isEqualTo(2400);
    }
}
