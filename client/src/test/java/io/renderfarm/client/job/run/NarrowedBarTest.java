package io.renderfarm.client.job.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.client.job.plan.Item;
import io.renderfarm.client.lifecycle.ManualClock;
import io.renderfarm.testkit.OutsideTool;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The progress bar in a real terminal, which wraps its lines anew when it is narrowed. */
class NarrowedBarTest {
    @TempDir
    private Path folder;

    @Test
    @Timeout(60)
    void narrowingLeavesOneBarAndTheLinesAboveIt() throws Exception {
        List<Item> items =
                IntStream.range(0, 100).mapToObj(i -> Items.inGroup(i / 50)).toList();
        StringWriter drawn = new StringWriter();
        new Progress(new PrintWriter(drawn), Progress.Style.BAR, () -> false, new ManualClock())
                .tick(new RunAccount("j", items.stream().mapToInt(Item::group), items::get, List.of()));
        Files.writeString(folder.resolve("bar"), drawn.toString());
        Files.writeString(folder.resolve("draw"), """
                stty -echo; printf "\\n%.0s" {1..20}; echo above; cat bar; printf '\\033[6n'; read -rsd R
                tmux resize-window -x 25
                cat bar bar; printf '\\033[6n'; read -rsd R
                tmux capture-pane -p -S - >screen; tmux wait-for -S drawn; read -r
                """);
        OutsideTool.require("bash");
        OutsideTool.runLine(folder, "tmux -S socket -f /dev/null new-session -d -x 80 -y 10 bash draw");
        try {
            OutsideTool.runLine(folder, "tmux -S socket wait-for drawn");
        } finally {
            OutsideTool.runLine(folder, "tmux -S socket kill-server");
        }

        assertThat(Files.readString(folder.resolve("screen")).strip().lines())
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("above"),
                        line -> assertThat(line).startsWith("[--"));
    }
}
