package io.renderfarm.client.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class CommandLineManualTest {
    private static final Path MANUAL = Path.of(System.getProperty("renderfarm.root"), "docs/command-line.md");
    private static final String MARK =
            "<!-- The rest is made from the commands' own help by CommandLineManualTest. -->\n";

    @Test
    void theManualHasEveryVerbAndFlagAsTheHelpHasThem() throws IOException {
        StringBuilder reference = new StringBuilder();
        Main.commandLine().getSubcommands().values().forEach(verb -> describe(verb.getCommandSpec(), reference));
        String manual = Files.readString(MANUAL).replace("\r\n", "\n");
        String current = manual.substring(0, manual.indexOf(MARK)) + MARK + reference;
        if (Boolean.getBoolean("manual.update")) {
            Files.writeString(MANUAL, current);
            return;
        }
        assertThat(manual)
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

    private static void describe(CommandSpec verb, StringBuilder page) {
        page.append("\n### ")
                .append(verb.name())
                .append("\n\n")
                .append(text(verb.usageMessage().description()))
                .append("\n");
        List<ArgSpec> arguments = Stream.<ArgSpec>concat(
                        verb.positionalParameters().stream(),
                        verb.options().stream().filter(option -> !option.usageHelp()))
                .filter(argument -> !argument.hidden())
                .toList();
        if (!arguments.isEmpty()) {
            page.append("\n| argument | meaning |\n|---|---|\n");
        }
        for (ArgSpec argument : arguments) {
            page.append("| `")
                    .append(form(argument).replace("|", "\\|"))
                    .append("` | ")
                    .append(text(argument.description()))
                    .append(" |\n");
        }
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
