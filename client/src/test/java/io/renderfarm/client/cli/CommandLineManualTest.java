package io.renderfarm.client.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class CommandLineManualTest {
    private static final Path MANUAL = Path.of(System.getProperty("renderfarm.root"), "docs/flags.md");
    private static final String HEADING = """
            # Verbs and flags

            <!-- CommandLineManualTest makes this page from the commands' own help. -->

            [The command line](command-line.md) explains the terms that are used here.
            """;

    @Test
    void theManualHasEveryVerbAndFlagAsTheHelpHasThem() throws IOException {
        String current = reference();
        if (Boolean.getBoolean("manual.update")) {
            Files.writeString(MANUAL, current);
            return;
        }
        assertThat(Files.readString(MANUAL).replace("\r\n", "\n"))
                .as("refresh it with: mvn test -pl client -am -Dtest=CommandLineManualTest -Dmanual.update=true")
                .isEqualTo(current);
    }

    @Test
    void everyVerbHasHelpThatFitsATerminal() {
        for (String verb : Main.commandLine().getSubcommands().keySet()) {
            StringWriter help = new StringWriter();
            assertThat(Main.run(new PrintWriter(help), new PrintWriter(help), verb, "--help"))
                    .isZero();
            assertThat(help.toString()).contains("renderfarm " + verb);
            assertThat(help.toString().replaceAll("\u001b\\[\\d+m", "").lines()).allMatch(line -> line.length() <= 80);
        }
    }

    /** A flag whose help is the same in several verbs is described once, at the end, and named under each of them. */
    private static String reference() {
        List<CommandSpec> verbs = Main.commandLine().getSubcommands().values().stream()
                .map(CommandLine::getCommandSpec)
                .toList();
        List<String> flags = verbs.stream()
                .flatMap(CommandLineManualTest::arguments)
                .filter(ArgSpec::isOption)
                .map(CommandLineManualTest::row)
                .toList();
        List<String> shared = flags.stream()
                .distinct()
                .filter(row -> Collections.frequency(flags, row) > 1)
                .toList();
        StringBuilder page = new StringBuilder(HEADING);
        verbs.forEach(verb -> page.append(section(verb, shared)));
        return page + "\n## Common flags\n" + table(shared);
    }

    private static String section(CommandSpec verb, List<String> shared) {
        List<String> own = new ArrayList<>();
        List<String> common = new ArrayList<>();
        for (ArgSpec argument : arguments(verb).toList()) {
            if (argument instanceof OptionSpec flag && shared.contains(row(flag))) {
                common.add("`" + flag.shortestName() + "`");
            } else {
                own.add(row(argument));
            }
        }
        return "\n## " + verb.name() + "\n\n" + text(verb.usageMessage().description()) + "\n" + table(own)
                + (common.isEmpty() ? "" : "\n[Common flags](#common-flags): " + String.join(", ", common) + ".\n");
    }

    private static Stream<ArgSpec> arguments(CommandSpec verb) {
        return Stream.<ArgSpec>concat(
                        verb.positionalParameters().stream(),
                        verb.options().stream().filter(option -> !option.usageHelp()))
                .filter(argument -> !argument.hidden());
    }

    private static String table(List<String> rows) {
        return rows.isEmpty() ? "" : "\n| argument | meaning |\n|---|---|\n" + String.join("", rows);
    }

    private static String row(ArgSpec argument) {
        return "| `" + form(argument).replace("|", "\\|") + "` | " + text(argument.description()) + " |\n";
    }

    private static String form(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option)) {
            return argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
        }
        String value = option.arity().min() > 0
                ? " " + option.paramLabel()
                : option.arity().max() > 0 ? "[=" + option.paramLabel() + "]" : "";
        return String.join(", ", option.names()) + value;
    }

    private static String text(String[] lines) {
        return String.join(" ", lines)
                .replace("%n", " ")
                .replace("%%", "%")
                .replace("|", "\\|")
                .replace("<", "\\<")
                .strip();
    }
}
