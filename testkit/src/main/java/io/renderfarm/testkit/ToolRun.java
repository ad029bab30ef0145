package io.renderfarm.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A program that has run to its end, with nothing on its standard input. */
record ToolRun(int exit, String output) {
    /** It only ends a test that has already failed. */
    private static final int PATIENCE_MINUTES = 3;

    static ToolRun of(ProcessBuilder builder) throws IOException, InterruptedException {
        Path log = Files.createTempFile("renderfarm-tool", ".log");
        try {
            Process process = builder.redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                process.getOutputStream().close();
                if (!process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES)) {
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
