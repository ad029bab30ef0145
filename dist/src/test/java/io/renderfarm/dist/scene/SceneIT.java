package io.renderfarm.dist.scene;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scenes as a user renders them, through real processes. */
class SceneIT {
    private static final String CARD = """
            version: 1
            canvas: 60x20
            background: "{accent}"
            layers:
              - {type: image, file: "{Logo file}", width: 4, height: 4}
              - {type: text, text: "{title} {row}", x: 5, size: 9}
            """;

    @TempDir
    Path folder;

    private Processes processes;

    @BeforeEach
    void start() throws IOException {
        processes = new Processes(folder);
        Files.copy(Processes.ROOT.resolve("examples/animation/bird.png"), folder.resolve("bird.png"));
    }

    @AfterEach
    void stop() {
        processes.close();
    }

    private List<String> pictures(String out) throws IOException {
        if (!Files.exists(folder.resolve(out))) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder.resolve(out))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> !name.startsWith("."))
                    .sorted()
                    .toList();
        }
    }

    @Test
    void oneWorkerAndThreeDrawTheSame240Frames() throws Exception {
        Files.writeString(folder.resolve("a.yaml"), """
                version: 1
                canvas: 160x90
                frames: 240
                background: {colours: [{1: navy, 240: teal}, orange]}
                layers:
                  - {type: image, file: bird.png, sheet: [4, 3], anchor: centre, x: {1: 0, 240: 160}, y: 45, scale: {1: 0.3, 240: 0.6}, rotate: {1: -20, 240: 20, ease: in-out}}
                  - {type: arc, x: 5, y: 5, width: 30, height: 30, sweep: {1: 0, 240: 360, ease: bounce}, stroke: white, stroke-width: 3, blend: screen, filters: [blur=1]}
                  - {type: text, text: "Żółć {frame}", x: 155, y: 85, anchor: southeast, size: 14, fill: white, opacity: 0.8}
                """);
        assertThat(processes
                        .run("submit", "--scene", "a.yaml", "-o", "one", "--slots", 1)
                        .exit())
                .isZero();

        Running registry = processes.registry();
        processes.worker(registry, "a", "--slots", 1);
        processes.worker(registry, "b", "--slots", 1);
        Files.writeString(folder.resolve("fonts.conf"), "<fontconfig></fontconfig>");
        processes
                .env("FONTCONFIG_FILE", folder.resolve("fonts.conf").toString())
                .worker(registry, "no-fonts", "--slots", 1);
        var three = processes.run(
                "submit", "--scene", "a.yaml", "-o", "three", "--registry", registry.address(), "--events");

        assertThat(three.exit()).as(three.err()).isZero();
        assertThat(three.out()).contains("\"worker\":\"a\"", "\"worker\":\"b\"", "\"worker\":\"no-fonts\"");
        assertThat(pictures("three")).hasSize(240).isEqualTo(pictures("one"));
        Set<ByteBuffer> distinct = new HashSet<>();
        for (String name : pictures("one")) {
            byte[] expected = Files.readAllBytes(folder.resolve("one").resolve(name));
            assertThat(folder.resolve("three").resolve(name)).hasBinaryContent(expected);
            distinct.add(ByteBuffer.wrap(expected));
        }
        assertThat(distinct).hasSize(240);
    }

    @Test
    void rowsFromASpreadsheetBecomeCardsAndOnlyAnEditedRowIsRedone() throws Exception {
        Files.writeString(folder.resolve("card.yaml"), CARD);
        String rows =
                "Spring range\r\n\r\nTITLE;logo_file;Accent\r\n../Café;bird.png;#ff0000\r\n\"{accent}: [a; b]\";bird.png;blue\r\n";
        Files.writeString(folder.resolve("rows.csv"), rows, StandardCharsets.UTF_16);
        List<String> command = List.of(
                "submit", "--scene", "card.yaml", "--data", "rows.csv", "-o", "out", "--name", "{title}.bmp", "--json");
        var first = processes.run(command);
        assertThat(first.exit()).as(first.err()).isZero();
        assertThat(pictures("out")).containsExactly("-.-Café.bmp", "{accent}- [a; b].bmp");
        assertThat(ImageIO.read(folder.resolve("out/-.-Café.bmp").toFile()).getRGB(59, 19))
                .isEqualTo(0xffff0000);

        Files.writeString(folder.resolve("rows.csv"), rows.replace("#ff0000", "lime"));
        assertThat(processes.run(command).out()).contains("\"complete\":1", "\"skipped\":1");
        assertThat(ImageIO.read(folder.resolve("out/-.-Café.bmp").toFile()).getRGB(59, 19))
                .isEqualTo(0xff00ff00);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,bird.png,red | --name {title}         | rows.csv:2 and rows.csv:3 would both be named a
            b,bird.png,red | --sprite-sheet bird.png | would overwrite bird.png
            a,bird.png,red | --gif {title}.gif       | rows.csv:2 and rows.csv:3 would both be named a.gif
            b,bird.png,red | --frames 2             | are 1 to 1
            b,bird.png,red | --gif a.gif --shard 0/2 | without --shard
            """)
    void aJobThatCannotFinishIsRefusedBeforeAnyFrame(String row, String options, String message) throws Exception {
        Files.writeString(folder.resolve("card.yaml"), CARD);
        Files.writeString(folder.resolve("rows.csv"), "title,logo file,accent\na,bird.png,red\n" + row + "\n");
        var refused = processes.run(
                "submit", "--scene", "card.yaml", "--data", "rows.csv", "-o", "out", List.of(options.split(" ")));
        assertThat(refused.err()).contains(message).doesNotContain("\tat ");
        assertThat(refused.exit()).isEqualTo(2);
        assertThat(pictures("out")).isEmpty();
    }

    @Test
    void nothingIsAssembledWhileAFrameIsMissing() throws Exception {
        Files.writeString(folder.resolve("card.yaml"), CARD);
        Files.writeString(folder.resolve("rows.csv"), "title,logo file,accent\na,bird.png,red\nb,bird.png,rde\n");
        List<String> command = List.of(
                "submit", "--scene", "card.yaml", "--data", "rows.csv", "-o", "out", "--sprite-sheet", "out/all.png");
        var failed = processes.run(command);
        assertThat(failed.exit()).isEqualTo(1);
        assertThat(failed.err()).contains("'rde' is not a colour", "all.png was not made, because row-0002 is missing");
        assertThat(pictures("out")).containsExactly("row-0001.png");

        Files.writeString(folder.resolve("rows.csv"), "title,logo file,accent\na,bird.png,red\nb,bird.png,blue\n");
        assertThat(processes.run(command).exit()).isZero();
        BufferedImage sheet = ImageIO.read(folder.resolve("out/all.png").toFile());
        assertThat(List.of(sheet.getRGB(59, 19), sheet.getRGB(119, 19))).containsExactly(0xffff0000, 0xff0000ff);
    }
}
