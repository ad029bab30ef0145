package io.renderfarm.client.cli.common;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * How much a verb logs. The logging library reads its settings once, when the first logger is made, so no verb or mixin
 * may make one before it is called.
 */
public final class LogOptions {
    private static final String PREFIX = "org.slf4j.simpleLogger.";
    private static final String LEVEL = PREFIX + "defaultLogLevel";

    private boolean quiet;

    @Mixin
    @SuppressWarnings("UnusedVariable") // Picocli reads it.
    private Verbosity verbosity;

    /** A class of its own, because reflection lists the methods of one class in no fixed order, and so would the help. */
    static final class Verbosity {
        @Option(
                names = {"-v", "--verbose"},
                description = "Log more; -vv logs everything, with stack traces.")
        void verbose(boolean[] times) {
            if (times.length > 0) {
                System.setProperty(LEVEL, times.length == 1 ? "debug" : "trace");
            }
        }
    }

    @Option(
            names = {"-q", "--quiet"},
            description = "Log only warnings and errors.")
    void quiet(boolean quiet) {
        this.quiet = quiet;
        if (quiet) {
            System.setProperty(LEVEL, "warn");
        }
    }

    public boolean isQuiet() {
        return quiet;
    }

    /** Starts each line with the time, as suits a verb that runs for days. Call it before anything logs. */
    public void withTimestamps() {
        System.getProperties().putIfAbsent(PREFIX + "showDateTime", "true");
        System.getProperties().putIfAbsent(PREFIX + "dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    }

    /** Sets the form of log lines, leaving what the user set with {@code -D}. */
    public static void setDefaults() {
        System.getProperties().putIfAbsent(PREFIX + "showThreadName", "false");
        System.getProperties().putIfAbsent(PREFIX + "showLogName", "false");
        // Below this level the AWS SDK logs each request that it signs, with the session token.
        System.getProperties().putIfAbsent(PREFIX + "log.software.amazon", "warn");
    }

    public static boolean showsStackTraces() {
        return "trace".equals(System.getProperty(LEVEL));
    }
}
