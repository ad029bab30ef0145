package io.renderfarm.dist.lifecycle;

import static io.renderfarm.dist.rig.Submitted.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Processes.Result;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.dist.rig.Submitted;
import io.renderfarm.dist.rig.TrickFilter;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The disk that holds the jobs' records is full, and the one that holds the pictures is not. */
class FullStateDiskIT {
    private static final int DISK_BYTES = 512 * 1024;
    private static final String MOUNT = "mount -t tmpfs -o size=" + DISK_BYTES + " none small";

    private final Detached detached = new Detached();

    @TempDir
    private Path folder;

    private Processes processes;
    private Path disk;

    @BeforeEach
    void mountASmallDisk() throws IOException {
        processes = new Processes(folder);
        OutsideTool.require("unshare", "mount");
        Path mountPoint = Files.createDirectory(folder.resolve("small"));
        assumeTrue(processes.runProgram("unshare", "--mount", "sh", "-c", MOUNT).exit() == 0, "mounting needs root");
        Running owner =
                processes.startProgram("unshare", "--mount", "sh", "-c", MOUNT + " && echo mounted && exec cat");
        owner.awaitOutput(Pattern.compile("mounted"));
        disk = Path.of("/proc/" + owner.pid() + "/root" + mountPoint.toRealPath());
        processes
                .env("XDG_STATE_HOME", disk.toString())
                .env("HOME", folder.resolve("no home").toString());
        keepTemporaryFilesIn(disk);
        Files.write(Files.createDirectory(folder.resolve("in")).resolve("1.png"), TrickFilter.picture(1, 40));
    }

    @AfterEach
    void stop() {
        detached.close();
        processes.close();
    }

    private void keepTemporaryFilesIn(Path place) {
        processes.env("RENDERFARM_JAVA_OPTS", "-Djava.io.tmpdir=" + place);
    }

    private void fillDisk() {
        assertThatIOException()
                .isThrownBy(() -> Files.write(
                        disk.resolve("filler"),
                        new byte[DISK_BYTES + 1],
                        StandardOpenOption.CREATE,
                        StandardOpenOption.APPEND))
                .withMessageContaining("No space");
    }

    private Result submit(Object... words) {
        return processes.run("submit", "--engine", "java", "--format", "bmp", List.of(words));
    }

    /** It renders nothing until the file {@code hold-1} is deleted. */
    private String detachAHeldJob() throws IOException {
        Files.createFile(folder.resolve("hold-1"));
        return detached.named(
                submit("in", "-o", "out", "-f", "trick=" + folder, "--plugins", TrickFilter.plugin(), "--detach"));
    }

    @Test
    void jobsThatWereUnderWayRecordTheirTrueEndsAndTheOneAfterRuns() throws IOException {
        String first = detachAHeldJob();
        String second = detached.named(submit("out", "-o", "second", "--after", first, "--detach"));
        fillDisk();
        Result cancel = processes.run("cancel", second);
        assertThat(cancel.exit()).isEqualTo(2);
        assertThat(cancel.err()).contains(second + "/orders: cannot be written", "space");

        Files.delete(folder.resolve("hold-1"));

        assertThat(counts(processes.run("wait", second, "--json"))).isEqualTo("exit 0, 1 complete");
        assertThat(counts(processes.run("wait", first, "--json"))).isEqualTo("exit 0, 1 complete");
        assertThat(folder.resolve("second/1.bmp")).isNotEmptyFile();
    }

    @Test
    void aSummaryThatIsTooLongForTheRoomLeftKeepsItsEndItsCountsAndItsFirstError() throws IOException {
        for (int number = 0; number < 50; number++) {
            Files.writeString(folder.resolve("in/bad" + number + "é".repeat(120) + ".png"), "not a picture");
        }
        String name = detachAHeldJob();
        fillDisk();
        Files.delete(folder.resolve("hold-1"));

        Result ended = processes.run("wait", name, "--json");
        assertThat(counts(ended)).isEqualTo("exit 1, 1 complete, 50 errored");
        assertThat(Submitted.summary(ended))
                .containsEntry("/state", "ended")
                .containsKey("/errors/0/source")
                .doesNotContainKey("/errors/1/source");
        assertThat(ended.err()).contains("failures.csv");

        fillDisk();
        Result resumed = processes.run("resume", name);
        assertThat(resumed.exit()).isEqualTo(2);
        assertThat(resumed.err()).contains(name + "/reserve: cannot be written", "space");
    }

    /** With 32 KiB free, the job's folder can be made, and then neither its record nor its log can be written. */
    @ParameterizedTest
    @ValueSource(ints = {0, 32 * 1024})
    void aDetachedJobIsRefusedWithOneLineThatSaysWhy(int freeBytes) throws IOException {
        fillDisk();
        try (RandomAccessFile filler =
                new RandomAccessFile(disk.resolve("filler").toFile(), "rw")) {
            filler.setLength(filler.length() - freeBytes);
        }

        Result refused = submit("in", "-o", "out", "--detach");

        assertThat(refused.exit()).isEqualTo(2);
        assertThat(refused.err()).hasLineCount(1).contains(disk.toString(), "space");
        assertThat(refused.out()).isEmpty();
        assertThat(folder.resolve("out/1.bmp")).doesNotExist();
        assertThat(disk.resolve("renderfarm/jobs")).isEmptyDirectory();
    }

    @Test
    void aJobInATerminalIsKeptInTheNextPlaceOrWarnsAndRuns() throws IOException {
        fillDisk();
        Result unrecorded = submit("in", "-o", "out", "--json");
        assertThat(counts(unrecorded)).isEqualTo("exit 0, 1 complete");
        assertThat(unrecorded.err()).containsOnlyOnce("may not find this job").contains("space");

        keepTemporaryFilesIn(folder);
        String name = Submitted.summary(submit("in", "-o", "again", "--json")).get("/job");
        assertThat(counts(processes.run("wait", name, "--json"))).isEqualTo("exit 0, 1 complete");
    }
}
