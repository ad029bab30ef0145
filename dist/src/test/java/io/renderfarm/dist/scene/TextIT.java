package io.renderfarm.dist.scene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Text in the distribution, whose libraries for it lie off the class path. */
class TextIT {
    @TempDir
    Path folder;

    private Processes processes;

    @BeforeEach
    void start() {
        processes = new Processes(folder);
    }

    @AfterEach
    void stop() {
        processes.close();
    }

    private void write(String font, String... names) throws IOException {
        Files.writeString(
                folder.resolve("a.yaml"),
                "{version: 1, canvas: 200x200, layers: [{type: text, text: '{name}', width: 120, font: [" + font
                        + "]}]}");
        Files.writeString(folder.resolve("rows.csv"), "name\n" + String.join("\n", names));
    }

    private Processes.Result submit(Object... more) {
        return processes.run("submit", "--scene", "a.yaml", "--data", "rows.csv", "--json", List.of(more));
    }

    private static void needNoto() {
        assumeTrue(
                Files.exists(Path.of("/usr/share/fonts/truetype/noto/NotoSansKhmer-Regular.ttf")),
                "needs fonts-noto-core");
    }

    @Test
    void aJobWithoutTextLoadsNothingForIt() throws IOException {
        Submitted.picture(folder.resolve("a.jpg"));
        processes.env("RENDERFARM_JAVA_OPTS", "-Xlog:class+load:file=classes.log");
        assertThat(processes.run("submit", "a.jpg", "-o", "out", "--size", 20).exit())
                .isZero();
        assertThat(folder.resolve("classes.log"))
                .content()
                .contains("io.renderfarm.server.imaging.Renderer")
                .doesNotContain("OnDemand", "harfbuzz", "InstalledFonts", "com.ibm.icu", "zxing", "fontbox");
    }

    @Test
    void aWorkersChildProcessDrawsTheClientsFamiliesAsTheClientDoes() throws Exception {
        needNoto();
        write("Noto Sans Khmer, Noto Sans Myanmar, Noto Sans Lao", "ប្រទេសកម្ពុជា", "မြန်မာနိုင်ငံတော်", "ປະເທດລາວງາມ");
        assertThat(Submitted.counts(submit("-o", "here"))).isEqualTo("exit 0, 3 complete");
        Running registry = processes.registry();
        processes.worker(registry, "far", "--slots", 1);
        assertThat(Submitted.counts(submit("-o", "there", "--registry", registry.address(), "--isolate")))
                .isEqualTo("exit 0, 3 complete");
        assertThat(Submitted.files(folder.resolve("there"))).isEqualTo(Submitted.files(folder.resolve("here")));
    }

    @Test
    void aMissingLetterNamesAnInstalledFamilyThatHasIt() throws IOException {
        needNoto();
        write("serif", "កម្ពុជា");
        assertThat(submit("-o", "out").err()).contains("rows.csv:2: ", "(U+1780)", "such as 'Noto Sans Khmer'");
        String advice = "such as 'Noto Sans Khmer'";
        Running registry = processes.registry();
        processes.worker(registry, "far", "--slots", 1);
        List<Object> farm = List.of("-o", "far", "--registry", registry.address());
        assertThat(submit(farm, "--isolate").err()).as("from a worker's child").containsOnlyOnce(advice);
        Submitted.picture(folder.resolve("a.jpg"));
        assertThat(processes.run("submit", "a.jpg", "-f", "text=ក", farm).err())
                .as("from the check of a filter")
                .containsOnlyOnce(advice);
        Files.writeString(
                folder.resolve("b.yaml"),
                Files.readString(folder.resolve("a.yaml")).replace("{name}", "ក"));
        assertThat(processes.run("submit", "--scene", "b.yaml", farm).err())
                .as("from the check of a scene")
                .containsOnlyOnce(advice);
    }

    @Test
    void whereNoNativeLibraryLoadsPlainTextIsDrawnAndTheRestRefused() throws IOException {
        write("sans", "Żółć and more", "السلام");
        processes.env("RENDERFARM_JAVA_OPTS", "-Djna.nounpack=true -Djna.nosys=true");
        Processes.Result result = submit("-o", "out");
        assertThat(Submitted.counts(result)).isEqualTo("exit 1, 1 complete, 1 errored");
        assertThat(result.err())
                .contains("rows.csv:3: ", "needs HarfBuzz, which did not load")
                .doesNotContain("\tat ");
    }
}
