package io.renderfarm.client.watch.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** A JSON array of rows that grows in a temporary file. Not thread-safe. */
final class Rows implements Closeable {
    private final InputStream in;
    private final OutputStream out;
    private final JsonGenerator json;

    /** The first failure to write. It must not disturb the job, so it waits until the rows are asked for. */
    private @Nullable IOException failure;

    Rows(JsonFactory factory) throws IOException {
        // Streams, as a channel would be closed by an interrupt. On Unix the file's name is gone at once.
        Path file = Files.createTempFile("renderfarm-report", ".json");
        out = Files.newOutputStream(file);
        in = Files.newInputStream(file, StandardOpenOption.DELETE_ON_CLOSE);
        json = factory.createGenerator(new OutputStreamWriter(out, UTF_8));
        json.writeStartArray();
    }

    /** Adds a row of strings and whole numbers. */
    void add(Object... values) {
        if (failure != null) {
            return;
        }
        try {
            json.writeStartArray();
            for (Object value : values) {
                json.writeObject(value);
            }
            json.writeEndArray();
        } catch (IOException e) {
            failure = e;
        }
    }

    /** Ends the array and writes it as the next value. */
    void copyTo(JsonGenerator page) throws IOException {
        if (failure != null) {
            throw failure;
        }
        json.writeEndArray();
        json.flush();
        page.writeRawValue("");
        Reader rows = new InputStreamReader(in, UTF_8);
        char[] buffer = new char[8192];
        for (int length; (length = rows.read(buffer)) > 0; ) {
            page.writeRaw(buffer, 0, length);
        }
    }

    @Override
    public void close() throws IOException {
        try (in) {
            out.close();
        }
    }
}
