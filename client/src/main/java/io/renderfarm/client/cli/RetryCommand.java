package io.renderfarm.client.cli;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Secrets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Words the command that retries a job's failures: the job's own, with the failure list in place of its sources. */
final class RetryCommand {
    /** What chose the sources or their part, and what concerned only that one run. */
    private static final Set<String> LEFT_OUT = Set.of(
            "--list",
            "--encoding",
            "--sheet",
            "--base",
            "--shard",
            "--prune",
            "--force",
            "--report",
            "--detach",
            "--after");

    private RetryCommand() {}

    /** {@code folder} is where it must be run, if that may not be where its reader is. Secrets are shown as stars. */
    static String of(ParseResult submit, String failureList, @Nullable Path folder) {
        List<String> words = new ArrayList<>(List.of("renderfarm", "submit", "--list", failureList));
        for (OptionSpec option : submit.matchedOptionsSet()) {
            String name = option.shortestName();
            if (LEFT_OUT.contains(option.longestName())) {
                continue;
            }
            for (String value : option.originalStringValues().isEmpty() ? List.of("") : option.originalStringValues()) {
                if (option.arity().max() == 0 || (option.arity().min() == 0 && value.isEmpty())) {
                    words.add(name);
                } else if (option.arity().min() == 0 || value.isEmpty() || value.startsWith("-")) {
                    words.add(option.longestName() + "=" + value);
                } else {
                    words.addAll(List.of(name, value));
                }
            }
        }
        return (folder == null ? "" : "cd " + Printable.forShell(folder.toString()) + " && ")
                + Secrets.hideArguments(words).stream().map(Printable::forShell).collect(Collectors.joining(" "));
    }
}
