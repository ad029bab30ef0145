package io.renderfarm.client.cli.common;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.lifecycle.ExitCode;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A verb of the command that logs, and whose result is an {@link ExitCode}. */
public abstract class Verb implements Callable<Integer> {
    /** How long a verb that asks once waits for a registry or worker. */
    public static final Duration TIMEOUT = Duration.ofSeconds(10);

    @Spec
    protected CommandSpec spec;

    /** {@code Main} mixes these in, so that the help lists them after the verb's own. */
    public final LogOptions log = new LogOptions();

    /** Prints a line that {@code --quiet} leaves out. */
    public final void tell(PrintWriter to, String line) {
        if (!log.isQuiet()) {
            to.println(Printable.of(line));
        }
    }

    public final PrintWriter out() {
        return spec.commandLine().getOut();
    }

    public final PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
