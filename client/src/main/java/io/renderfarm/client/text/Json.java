package io.renderfarm.client.text;

import io.renderfarm.api.internal.history.JsonLine;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object, whose fields keep their order. It is written as one line of ASCII, which is right in every locale and
 * holds nothing that a terminal obeys.
 */
public final class Json implements JsonLine.Writable {
    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

    /** The value is null, text, a number, a boolean, bytes, another object, or a list or stream of those. */
    public Json put(String name, @Nullable Object value) {
        fields.put(name, value);
        return this;
    }

    @Override
    public Map<String, @Nullable Object> fields() {
        return fields;
    }

    public Json putAll(Json other) {
        fields.putAll(other.fields);
        return this;
    }

    /** Any value that {@link #put} takes, as text. */
    public static String text(Object value) {
        return JsonLine.write(value, new StringWriter(), true).toString();
    }

    /** For a script element: it holds no {@code <}, so no name can end the element. Other letters stay as they are. */
    public static String forScript(Object value) {
        return JsonLine.write(value, new StringWriter(), false).toString().replace("<", "\\u003C");
    }

    /** Prints it as a line. Its streams are used up one element at a time, so a long list is never held as text. */
    public void print(PrintWriter out) {
        JsonLine.write(this, out, true).println();
    }

    /** As {@link #print}, for a file. */
    public void writeLine(OutputStream file) throws IOException {
        try {
            JsonLine.write(this, new OutputStreamWriter(file, StandardCharsets.US_ASCII), true)
                    .append('\n')
                    .flush();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }
}
