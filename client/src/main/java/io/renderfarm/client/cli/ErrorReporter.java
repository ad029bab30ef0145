package io.renderfarm.client.cli;

import io.renderfarm.api.internal.net.UnreachableException;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.LogOptions;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.text.Excerpt;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.rmi.RemoteException;
import picocli.CommandLine;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command line or a verb throws into a message and an exit code. */
final class ErrorReporter implements IParameterExceptionHandler, IExecutionExceptionHandler {
    @Override
    public int handleParseException(ParameterException e, String[] arguments) {
        PrintWriter err = e.getCommandLine().getErr();
        err.println("renderfarm: " + Printable.of(Reasons.of(e) + suggestion(e)));
        err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    /** Picocli's own suggestions go by the first two letters, and so miss most slips. */
    private static String suggestion(ParameterException e) {
        if (!(e instanceof UnmatchedArgumentException unknown)
                || unknown.getUnmatched().isEmpty()) {
            return "";
        }
        CommandSpec command = e.getCommandLine().getCommandSpec();
        String word = unknown.getUnmatched().get(0).replaceFirst("=.*", "");
        return Nearest.to(
                        word,
                        word.startsWith("-")
                                ? command.optionsMap().keySet()
                                : command.subcommands().keySet())
                .map(name -> "; did you mean '" + name + "'?")
                .orElse("");
    }

    @Override
    public int handleExecutionException(Exception e, CommandLine verb, ParseResult parsed) {
        PrintWriter err = verb.getErr();
        boolean foreseen =
                e instanceof CliException || e instanceof UncheckedIOException || !(e instanceof RuntimeException);
        err.println("renderfarm: "
                + Printable.lines(
                        Excerpt.ofMessage(foreseen ? Reasons.of(e) : "internal error: " + e + " (-vv shows where)")));
        if (LogOptions.showsStackTraces()) {
            e.printStackTrace(err);
        }
        if (e instanceof CliException cli) {
            return cli.exitCode();
        }
        if (e instanceof UnreachableException || e instanceof RemoteException) {
            return ExitCode.NO_FARM;
        }
        return e instanceof InterruptedException ? ExitCode.INTERRUPTED : ExitCode.FAILED;
    }
}
