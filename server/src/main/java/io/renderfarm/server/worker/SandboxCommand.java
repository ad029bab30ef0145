package io.renderfarm.server.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.server.imaging.pipeline.Engines;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The command that starts a {@link Sandbox}'s JVM. */
final class SandboxCommand {
    /** Properties and access to modules, and the launcher's class-data archive and tuning of the compilers. */
    private static final Pattern INHERITED =
            Pattern.compile("-D(?!com\\.sun\\.management)|--enable-native-access|--add-"
                    + "|-XX:[+-]?(SharedArchiveFile|Tier|FreqInlineSize|InlineSmallCode|UseFPUForSpilling)");

    /** They may name another collector or an agent's port. What a child needs of them is among the inherited flags. */
    private static final Set<String> OPTION_VARIABLES =
            Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    /** The JVM's default is a share of the machine's memory, which each slot's child would fill with garbage. */
    private static final long FIRST_HEAP_BYTES = 96 << 20;

    private SandboxCommand() {}

    static ProcessBuilder builder() {
        ProcessBuilder builder = new ProcessBuilder(words()).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().keySet().removeAll(OPTION_VARIABLES);
        return builder;
    }

    private static List<String> words() {
        long heap = Runtime.getRuntime().maxMemory();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms" + Math.min(heap, FIRST_HEAP_BYTES) / 1024 + "k",
                "-Xmx" + heap / 1024 + "k",
                "-XX:+UseSerialGC",
                // A crash report and a core dump both call malloc, which may be what crashed, with its lock held.
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-CreateCoredumpOnCrash",
                "-Xlog:disable",
                "-XX:+DisplayVMOutputToStderr",
                "-XX:-UsePerfData",
                // The parent warns of what this machine lacks, and each child would repeat it.
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                "-Djava.awt.headless=true"));
        for (String flag : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
            if (INHERITED.matcher(flag).lookingAt()) {
                command.add(flag);
            }
        }
        // A program may have set these after it started.
        for (String name : List.of(Engines.PROPERTY, "jna.library.path")) {
            if (System.getProperty(name) != null) {
                command.add("-D" + name + "=" + System.getProperty(name));
            }
        }
        command.addAll(List.of(
                "-cp",
                classPath(),
                SandboxMain.class.getName(),
                Long.toString(ProcessHandle.current().pid())));
        return command;
    }

    /** Build tools and servers load a program through a class loader of their own, not from the JVM's class path. */
    private static String classPath() {
        Stream<URL> own = SandboxCommand.class.getClassLoader() instanceof URLClassLoader loader
                ? Stream.of(loader.getURLs())
                : Stream.empty();
        return Stream.concat(
                        own.filter(url -> url.getProtocol().equals("file"))
                                .map(url -> URLDecoder.decode(url.getPath().replace("+", "%2B"), UTF_8)),
                        Stream.of("java.class.path", "jdk.module.path").map(name -> System.getProperty(name, "")))
                .filter(entry -> !entry.isEmpty())
                .collect(Collectors.joining(File.pathSeparator));
    }
}
