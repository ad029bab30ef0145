package io.renderfarm.dist.outputs;

import static io.renderfarm.dist.rig.Submitted.files;
import static io.renderfarm.dist.rig.Submitted.picture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On real mounts, two paths are one file if the disk says so. Each test mounts in a namespace of its own. */
class SameFileIT {
    /** The loop device is freed when the namespace goes, as it is detached while in use. */
    private static final String EXFAT = """
            truncate -s 32M card.img && mkfs.exfat card.img >/dev/null && mkdir card
            device=$(losetup --find --show card.img)
            mount.exfat-fuse "$device" card >/dev/null 2>&1 || failed=yes
            losetup --detach "$device"
            [ -z "$failed" ]
            trap 'cd / && umount "$home/card"' EXIT
            """;

    @TempDir
    Path folder;

    private Processes processes;

    @BeforeEach
    void requireMounts() throws IOException {
        processes = new Processes(folder);
        OutsideTool.require("unshare", "mount");
        assumeTrue(processes.runProgram("unshare", "--mount", "true").exit() == 0, "mounting needs root");
        Files.move(picture(folder.resolve("photos/a.jpg")), folder.resolve("photos/IMG_1.JPG"));
    }

    @AfterEach
    void stop() {
        processes.close();
    }

    /** Runs a script in which {@code submit} prints all that the command says, and then its exit code. */
    private List<String> submissions(String script) {
        String start =
                "set -e; home=$PWD; submit() { \"$0\" submit -f resize=20x20 \"$@\" 2>&1 && echo exit 0 || echo exit $?; }\n";
        Processes.Result result =
                processes.runProgram("unshare", "--mount", "sh", "-c", start + script, Processes.LAUNCHER);
        assertThat(result.exit()).as(result.err()).isZero();
        return List.of(result.out().split("(?<=exit \\d\n)"));
    }

    @Test
    void onAMemoryCardNoSpellingOverwritesASourceAndABackupNeedsNoLink() throws IOException {
        OutsideTool.require("losetup", "mkfs.exfat", "mount.exfat-fuse");
        List<String> said = submissions(EXFAT + """
                cd card && mkdir DCIM Photos && cp ../photos/* DCIM && cp ../photos/* Photos
                submit DCIM/IMG_1.JPG -o DCIM --format jpg
                submit dcim/img_1.JPG -o DCIM --format jpg
                submit Photos -o photos
                cp -R DCIM ../after && cp -R Photos ../after
                submit Photos -o DCIM --format jpg
                cp -R DCIM/.renderfarm/replaced/*/ ../backups
                submit PHOTOS -o dcim --format jpg --quality 9 --prune
                submit PHOTOS -o photos/Web
                submit photos -o PHOTOS/WEB
                """);

        assertThat(said.subList(0, 2))
                .allSatisfy(text -> assertThat(text).contains("would overwrite a source", "exit 2"));
        assertThat(said.get(2)).contains("is both the input and the output folder", "exit 2");
        String original = files(folder.resolve("photos")).get("IMG_1.JPG");
        assertThat(files(folder.resolve("after")))
                .containsOnly(Map.entry("IMG_1.JPG", original), Map.entry("Photos/IMG_1.JPG", original));
        assertThat(said.get(3)).contains("Replaced 1 file", "exit 0");
        assertThat(files(folder.resolve("backups")).values()).containsExactly(original);
        assertThat(said.get(4)).contains("1 complete", "exit 0").doesNotContain("Replaced", "Pruned");
        assertThat(said.get(6)).contains("0 complete, 1 skipped", "exit 0");
    }

    @Test
    void aBindMountOfTheInputIsTheInput() throws IOException {
        Map<String, String> before = files(folder.resolve("photos"));
        List<String> said = submissions("""
                mkdir alias && mount --bind photos alias
                submit photos -o alias
                submit photos/IMG_1.JPG -o alias
                submit photos -o alias/small
                submit photos -o alias/small
                """);

        assertThat(said.get(0)).contains("is both the input and the output folder", "exit 2");
        assertThat(said.get(1)).contains("would overwrite a source", "exit 2");
        assertThat(said.get(3)).contains("0 complete, 1 skipped");
        assertThat(files(folder.resolve("photos"))).containsAllEntriesOf(before);
        assertThat(files(folder.resolve("photos/small"))).containsOnlyKeys("IMG_1.JPG");
    }
}
