package io.renderfarm.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.Threads;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.cli.common.LogOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.cli.farm.CertsCommand;
import io.renderfarm.client.cli.farm.DashboardCommand;
import io.renderfarm.client.cli.farm.DoctorCommand;
import io.renderfarm.client.cli.farm.DrainCommand;
import io.renderfarm.client.cli.farm.FiltersCommand;
import io.renderfarm.client.cli.farm.RegistryCommand;
import io.renderfarm.client.cli.farm.StatusCommand;
import io.renderfarm.client.cli.farm.WorkerCommand;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.local.Handover;
import io.renderfarm.client.store.lookup.Stores;
import io.renderfarm.client.text.LogStream;
import io.renderfarm.client.text.Units;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** The entry point. It builds only the verb that was asked for, since reading a verb's annotations takes time. */
public final class Main {
    /** In the order of the help. */
    private static final List<String> VERBS = List.of(
            "submit",
            "jobs",
            "wait",
            "pause",
            "resume",
            "cancel",
            "status",
            "dashboard",
            "registry",
            "worker",
            "drain",
            "certs",
            "filters",
            "doctor",
            "completion");

    /** Words that suggest that a command line will need libvips. */
    private static final List<String> NEED_LIBVIPS = List.of("vips", "webp", "avif", "jxl", "tif", "heic", "svg");

    private Main() {}

    public static void main(String[] arguments) throws InterruptedException {
        setUp();
        PrintWriter err = new PrintWriter(System.err, true, UTF_8);
        System.setErr(new LogStream(System.err));
        Thread preload = Threads.start("preload", () -> preload(List.of(arguments)));
        int exitCode = run(new PrintWriter(System.out, true, UTF_8), err, arguments);
        // Exiting while a library starts would run its exit handlers on half of it.
        preload.join();
        System.exit(exitCode);
    }

    /** Sets what a process of renderfarm's own needs before it reads any option. */
    static void setUp() {
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        // No option is a date, and picocli would load the classes of every kind of date to make its converters.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    }

    /** Loads the imaging code while the options are parsed, if the arguments look as if they will need it. */
    private static void preload(List<String> words) {
        boolean rendersHere = words.indexOf("submit") == 0
                && Objects.toString(System.getenv("RENDERFARM_REGISTRY"), "").isEmpty();
        if (rendersHere && words.stream().noneMatch(word -> word.startsWith("--registry"))) {
            Servers servers = Services.find(Servers.class);
            String line = " " + String.join(" ", words) + " ";
            if (!line.contains(" java ")
                    && !line.contains("=java ")
                    && NEED_LIBVIPS.stream().anyMatch(line::contains)) {
                servers.loadLibvips();
            }
            servers.preload();
        }
    }

    /** Runs a command line in this process and returns its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return run(out, err, null, arguments);
    }

    /** With a {@code handover}, this is the background process of the {@code submit} in the arguments. */
    static int run(PrintWriter out, PrintWriter err, @Nullable Handover handover, String[] arguments) {
        LogOptions.setDefaults();
        boolean oneVerb = arguments.length > 0 && VERBS.contains(arguments[0]);
        CommandLine command =
                commandLine(oneVerb ? List.of(arguments[0]) : VERBS).setOut(out).setErr(err);
        if (handover != null) {
            requireNonNull(command.getSubcommands().get("submit"))
                    .<SubmitCommand>getCommand()
                    .runInBackground(handover);
        }
        try {
            if (arguments.length == 0) {
                command.usage(err);
                return ExitCode.USAGE;
            }
            return command.execute(arguments);
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** The command with every verb, for completion and documentation. */
    static CommandLine commandLine() {
        return commandLine(VERBS);
    }

    private static CommandLine commandLine(List<String> verbs) {
        CommandSpec root = CommandSpec.create().name("renderfarm").version("renderfarm " + Protocol.release());
        root.usageMessage()
                .description("Renders large batches of images and animation frames, on one machine or many.")
                .footer("", "Try: renderfarm submit photos -o out --size 1600 --size 320");
        root.addOption(help());
        root.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the release.")
                .build());
        CommandLine command = new CommandLine(root);
        for (String verb : verbs) {
            CommandLine sub = new CommandLine(verbClass(verb));
            if (sub.getCommand() instanceof Verb logging) {
                sub.addMixin("log", logging.log);
            }
            CommandSpec spec = sub.getCommandSpec();
            spec.usageMessage().sortOptions(false).abbreviateSynopsis(true).longOptionsMaxWidth(24);
            spec.addOption(help());
            command.addSubcommand(verb, sub);
        }
        // A lambda for one of picocli's interfaces would keep its classes out of the launcher's class-data archive.
        ErrorReporter errors = new ErrorReporter();
        // A file's name may start with @, which would otherwise mean "read more arguments from here".
        return command.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .registerConverter(Duration.class, new DurationConverter())
                .registerConverter(Path.class, new PathConverter())
                .setParameterExceptionHandler(errors)
                .setExecutionExceptionHandler(errors);
    }

    private static Class<?> verbClass(String verb) {
        return switch (verb) {
            case "submit" -> SubmitCommand.class;
            case "jobs" -> JobsCommand.class;
            case "wait" -> WaitCommand.class;
            case "pause" -> PauseCommand.class;
            case "resume" -> ResumeCommand.class;
            case "cancel" -> CancelCommand.class;
            case "status" -> StatusCommand.class;
            case "dashboard" -> DashboardCommand.class;
            case "registry" -> RegistryCommand.class;
            case "worker" -> WorkerCommand.class;
            case "drain" -> DrainCommand.class;
            case "certs" -> CertsCommand.class;
            case "filters" -> FiltersCommand.class;
            case "doctor" -> DoctorCommand.class;
            case "completion" -> CompletionCommand.class;
            default -> throw new IllegalArgumentException("the verb " + verb + " has no class");
        };
    }

    private static OptionSpec help() {
        return OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build();
    }

    /** Refuses a bucket's address. Otherwise {@code s3://b/a.gif} would be a file in a new local folder {@code s3:}. */
    private static final class PathConverter implements ITypeConverter<Path> {
        @Override
        public Path convert(String text) {
            if (Stores.isRemote(text)) {
                throw new TypeConversionException("it must be on a disk, and cannot be in a bucket");
            }
            return Path.of(text);
        }
    }

    private static final class DurationConverter implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            try {
                return Units.parseDuration(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }
    }
}
