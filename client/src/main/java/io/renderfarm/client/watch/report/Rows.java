package io.renderfarm.client.watch.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.json.Json;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** A JSON array of rows that grows in a temporary file. Not thread-safe. */
final class Rows implements Closeable {
    private final InputStream in;
    private final PrintWriter out;
    private String separator = "";

    Rows() throws IOException {
        // It uses streams, because an interrupt would close a channel. On Unix the open file is deleted at once.
        Path file = Files.createTempFile("renderfarm-report", ".json");
        out = new PrintWriter(Files.newOutputStream(file), false, UTF_8);
        in = Files.newInputStream(file, StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** Adds a row of strings and whole numbers. A failure to write must not disturb the job, so it shows later. */
    void add(Object... values) {
        out.print(separator + Json.forScript(List.of(values)));
        separator = ",";
    }

    /** Writes the rows, without brackets around them. */
    void copyTo(OutputStream page) throws IOException {
        if (out.checkError()) {
            throw new IOException("its rows could not be kept in the temporary folder, which may be full");
        }
        in.transferTo(page);
    }

    @Override
    public void close() throws IOException {
        out.close();
        in.close();
    }
}
