package io.renderfarm.dist.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.dist.rig.Browser;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.testkit.OutsideTool;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code status} on a real terminal, which tmux provides, and the completion script in a real shell. */
class StatusIT {
    @TempDir
    static Path folder;

    @AutoClose
    private final Processes processes =
            new Processes(folder).env("LC_ALL", "C.UTF-8").env("NO_COLOR", null);

    private String tmux(Object... arguments) {
        Processes.Result result = processes.runProgram(
                OutsideTool.command("tmux"), "-S", "socket", "-f", "/dev/null", "-u", List.of(arguments));
        assertThat(result.exit()).as(result.err()).isZero();
        return result.out();
    }

    private String awaitScreen(String session, String pattern) {
        return Browser.eventually()
                .until(
                        () -> tmux("capture-pane", "-p", "-e", "-t", session),
                        screen -> Pattern.compile(pattern).matcher(screen).find());
    }

    @Test
    void watchRedrawsInPlaceShowsAFrozenWorkerAndGivesTheTerminalBack() {
        OutsideTool.require("tmux");
        Running registry = processes.registry();
        Running worker = processes.worker(registry, "東京-" + "の".repeat(20) + "-01", "--slots", 2);
        String status = "'" + Processes.LAUNCHER + "' status --registry " + registry.address();
        try {
            tmux(
                    "new-session",
                    "-d",
                    "-s",
                    "watch",
                    "-x",
                    80,
                    "-y",
                    24,
                    "trap : INT; echo before; NO_COLOR=1 " + status + " --watch; echo after; cat");
            tmux("new-session", "-d", "-s", "once", "-x", 80, "-y", 24, status + "; cat");
            assertThat(awaitScreen("once", "idle")).contains("\033[");
            // Had the wide name been measured wrongly, its line would wrap or lose its end.
            assertThat(awaitScreen("watch", "idle")).containsPattern("(?m)^東京-の*…の*-01 +idle +0/2 .* now$");

            worker.signal("STOP");
            assertThat(awaitScreen("watch", "silent|lost"))
                    .containsOnlyOnce("WORKER")
                    .doesNotContain("\033", "idle", "before");

            tmux("send-keys", "-t", "watch", "C-c");
            assertThat(awaitScreen("watch", "after")).contains("before").doesNotContain("WORKER");
            assertThat(tmux("display-message", "-p", "-t", "watch", "#{cursor_flag}"))
                    .isEqualTo("1\n");
        } finally {
            tmux("kill-server");
        }
    }

    @Test
    void bashCompletesVerbsAndFlags() {
        Processes.Result result = processes.runProgram(OutsideTool.command("bash"), "-c", """
                source <("$0" completion)
                tab() {
                  COMP_WORDS=(renderfarm "$@") COMP_CWORD=$# COMP_LINE="renderfarm $*"
                  _complete_renderfarm
                  echo "${COMPREPLY[*]}"
                }
                tab dash
                tab status --wat
                tab worker --slo
                """, Processes.LAUNCHER);

        assertThat(result.out().lines()).containsExactly("dashboard", "--watch", "--slots");
    }
}
