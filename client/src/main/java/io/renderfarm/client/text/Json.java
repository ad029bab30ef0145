package io.renderfarm.client.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object, whose fields keep their order. It is written as one line of ASCII, which is right in every locale and
 * holds nothing that a terminal obeys.
 */
public final class Json {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .build();

    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

    /** The value is null, text, a number, a boolean, bytes, another object, or a list or stream of those. */
    public Json put(String name, @Nullable Object value) {
        fields.put(name, value);
        return this;
    }

    public Json putAll(Json other) {
        fields.putAll(other.fields);
        return this;
    }

    /** Any value that {@link #put} takes, as text. */
    public static String text(Object value) {
        return write(value, new StringWriter(), true).toString();
    }

    /** For a script element: it holds no {@code <}, so no name can end the element. Other letters stay as they are. */
    public static String forScript(Object value) {
        return write(value, new StringWriter(), false).toString().replace("<", "\\u003C");
    }

    /** Prints it as a line. Its streams are used up one element at a time, so a long list is never held as text. */
    public void print(PrintWriter out) {
        write(this, out, true).println();
    }

    /** As {@link #print}, for a file. */
    public void writeLine(OutputStream file) throws IOException {
        try {
            write(this, new OutputStreamWriter(file, StandardCharsets.US_ASCII), true)
                    .append('\n')
                    .flush();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private static <W extends Writer> W write(Object value, W out, boolean ascii) {
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
            write(value, json.setHighestNonEscapedChar(ascii ? 127 : 0));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out;
    }

    private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
        if (value instanceof Json object) {
            json.writeStartObject();
            for (Map.Entry<String, @Nullable Object> field : object.fields.entrySet()) {
                json.writeFieldName(field.getKey());
                write(field.getValue(), json);
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            write(list.stream(), json);
        } else if (value instanceof Stream<?> elements) {
            json.writeStartArray();
            for (Iterator<?> next = elements.iterator(); next.hasNext(); ) {
                write(next.next(), json);
            }
            json.writeEndArray();
        } else {
            json.writeObject(value);
        }
    }
}
