package io.renderfarm.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A program that has run to its end, with nothing on its standard input. */
record ToolRun(int exit, String output) {
    /** It only ends a test that has already failed. */
    static final Duration PATIENCE = Duration.ofMinutes(3);

    static ToolRun of(ProcessBuilder builder) throws IOException, InterruptedException {
        return of(builder, PATIENCE);
    }

    static ToolRun of(ProcessBuilder builder, Duration patience) throws IOException, InterruptedException {
        // A libvips in this process sets it, and the vips command would look for its codecs there.
        builder.environment().remove("VIPSHOME");
        Path log = Files.createTempFile("renderfarm-tool", ".log");
        try {
            Process process = builder.redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                process.getOutputStream().close();
                if (!process.waitFor(patience.toSeconds(), TimeUnit.SECONDS)) {
                    throw new IOException(String.join(" ", builder.command()) + " did not end");
                }
                return new ToolRun(process.exitValue(), new String(Files.readAllBytes(log), UTF_8));
            } finally {
                process.destroyForcibly();
            }
        } finally {
            Files.delete(log);
        }
    }
}
