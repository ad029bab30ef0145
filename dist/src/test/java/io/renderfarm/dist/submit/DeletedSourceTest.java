package io.renderfarm.dist.submit;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.cli.Main;
import io.renderfarm.dist.rig.Submitted;
import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A source that goes between the plan and its turn. */
class DeletedSourceTest {
    @TempDir
    private Path folder;

    @Test
    void isNoWorkersErrorThoughADamagedOneIs() throws Exception {
        File source = Submitted.picture(folder.resolve("in/gone.png")).toFile();
        Files.writeString(folder.resolve("in/damaged.png"), "not a picture");
        StringWriter heard = new StringWriter();
        PrintWriter deleting = new PrintWriter(heard) {
            @Override
            public void println() {
                assertThat(!source.exists() || source.delete()).isTrue();
                super.println();
            }
        };

        int exit = Main.run(
                deleting,
                new PrintWriter(new StringWriter()),
                "submit",
                "--registry=",
                "--engine=java",
                "--events",
                folder + "/in",
                "-o",
                folder + "/out");

        assertThat(exit).isEqualTo(1);
        assertThat(heard.toString().lines().filter(line -> line.contains("\"event\":\"errored\"")))
                .satisfiesExactlyInAnyOrder(
                        line -> assertThat(line).contains("gone.png", "\"worker\":null"),
                        line -> assertThat(line).contains("damaged.png", "\"worker\":\"embedded\""));
    }
}
