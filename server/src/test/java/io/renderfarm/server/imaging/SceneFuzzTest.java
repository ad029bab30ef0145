package io.renderfarm.server.imaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.SceneInfo;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.scene.Scenes;
import io.renderfarm.testkit.Fuzzer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Any text, given as a scene, is drawn or refused with a reason. */
public class SceneFuzzTest {
    private static final String HEAD = "version: 1\ncanvas: 48x32\nframes: 9\n";
    private static final String[] SOUND = {HEAD + """
                fps: 12.5
                background: {colours: [navy, "#f80", gold], stops: [0, 0.7, 1], angle: 90}
                layers:
                - {type: rectangle, width: 20, height: {1: 0, 9: 30, ease: bounce}, radius: 4, fill: "{tint}", skew: 10}
                - {type: oval, x: {1: 0, 4: [20, in], loop: mirror}, width: 9, height: 9, blend: multiply, opacity: 0.5}
                """, HEAD + """
                layers:
                - {type: arc, width: 20, height: 20, start: 10, sweep: 200, close: pie, stroke: red, dash: [3, 2], dash-offset: 1}
                - {type: line, from: [0, 0], to: [40, 9], stroke-width: 3, cap: round, show: 2-8}
                - type: polygon
                  points: [[1, 1], [30, 4], [30, 4], [9, 28]]
                  smooth: yes
                  fill: {gradient: radial, colours: [white, transparent], centre: [0.3, 0.3], radius: 0.8}
                """, HEAD + """
                define: [&a {type: image, file: a.png, width: 20, height: 20}]
                layers:
                - {<<: *a, fit: cover, gravity: north, source: [1, 1, 9, 9], rotate: 30, anchor: centre, scale-x: -1.5}
                - {<<: *a, sheet: [2, 2], hold: 2, loop: no, filters: [sepia, "pad=2,white", {blur: {1: 2, 9: 0}}]}
                - {type: group, delay: -2, filters: [rotate=9], layers: [*a, {type: image, sequence: [a.png, {file: b.png, hold: 3}]}]}
                """, HEAD + """
                layers:
                - {type: text, text: "Frame {frame} of {name}\\nשלום سلام", size: 9, width: 40, height: 30, shrink: yes, align: centre}
                - {type: text, text: "A\\u00adV", font: serif-bold, spacing: 0.1, line-height: 1.5, stroke: {1: red, 9: blue}}
                - {type: qr, text: "{name}", width: 30}
                """, HEAD + """
                layers:
                - {type: image, file: a.png, filters: ["resize=9x9,pad", "crop=1:1,east", trim, rounded=20%, pixelate=3]}
                - {type: image, file: a.png, filters: ["kernel=0,1,0,1,2,1,0,1,0", "sharpen=1.5,2", gamma=1.8, normalize]}
                - {type: image, file: a.png, filters: ["overlay=b.png,south,size=45%,margin=5%,tile=yes", "text=Hi,size=18%"]}
                """};

    public static final class CheckAndDraw {
        private static Rig rig;
        private static Scenes scenes;

        public static void fuzzerInitialize() throws IOException {
            rig = new Rig(Engine.JAVA, new Limits(1_000_000, 100_000, 20, 400_000));
            rig.assets.put("picture", Pictures.png(Pictures.translucent(16, 12)));
            scenes = new Scenes(Catalogue.load(List.of()));
        }

        public static void fuzzerTestOneInput(byte[] input) throws Exception {
            try {
                draw(input);
            } catch (RenderException e) {
                assertThat(e.kind()).isIn(Cause.BAD_INPUT, Cause.TOO_LARGE, Cause.UNSUPPORTED);
                assertThat(e.reason()).isNotBlank().doesNotContain("java.lang.", "\tat ");
            }
        }

        private static void draw(byte[] input) throws Exception {
            rig.events.clear();
            rig.assets.put("scene", input);
            SceneInfo info = scenes.check("scene", new String(input, UTF_8));
            Map<String, String> files = new HashMap<>();
            info.assets().forEach(asset -> files.put(asset.name(), "picture"));
            Map<String, String> row = new HashMap<>();
            info.variables().forEach(variable -> row.put(variable, "red"));
            var frame = new Payload.SceneFrame("scene", 1 + input.length % info.frames(), files, Map.of());
            rig.renderer.render(new RenderInput.Frame(frame), List.of(Rig.recipe(Format.BMP)), Engine.JAVA, row, rig);
        }
    }

    /** Changed bytes mostly break the YAML. This keeps a sound scene, and each pair of bytes changes one of its numbers. */
    public static final class WithExtremeNumbers {
        private static final Pattern NUMBER = Pattern.compile("(?<=[ =,x\\[{])-?\\d+(\\.\\d+)?");
        private static final String[] EXTREMES =
                "0 -1 0.000001 0.001 0.5 1 2 90 255 1000 30000 -30000 99999 1000000 2147483647 1e30".split(" ", -1);

        public static void fuzzerInitialize() throws IOException {
            CheckAndDraw.fuzzerInitialize();
        }

        public static void fuzzerTestOneInput(byte[] input) throws Exception {
            String scene = SOUND[input.length == 0 ? 0 : (input[0] & 255) % SOUND.length];
            for (int i = 1; i + 1 < Math.min(input.length, 13); i += 2) {
                List<MatchResult> numbers = NUMBER.matcher(scene).results().toList();
                MatchResult number = numbers.get((input[i] & 255) % numbers.size());
                scene = scene.substring(0, number.start())
                        + EXTREMES[(input[i + 1] & 255) % EXTREMES.length]
                        + scene.substring(number.end());
            }
            // After a finding, this file holds the scene that the input stands for.
            CheckAndDraw.fuzzerTestOneInput(Files.readAllBytes(Fuzzer.asFile("last.yaml", scene.getBytes(UTF_8))));
        }
    }

    /** A seed that is refused would leave the fuzzer with nothing but the first error to explore. */
    @Test
    void theSeedsAreSound() throws Exception {
        CheckAndDraw.fuzzerInitialize();
        for (byte[] seed : Fuzzer.texts(SOUND)) {
            assertThatNoException().isThrownBy(() -> CheckAndDraw.draw(seed));
        }
    }

    @Test
    void anyText() throws Exception {
        Fuzzer.run("scenes", CheckAndDraw.class, 4000, Fuzzer.texts(SOUND));
    }

    @Test
    void extremeNumbers() throws Exception {
        Fuzzer.run(
                "scene-numbers",
                WithExtremeNumbers.class,
                1000,
                Fuzzer.texts("0", "1ab", "2cdef", "3ghijkl", "4mnopqrstuvwx"));
    }
}
