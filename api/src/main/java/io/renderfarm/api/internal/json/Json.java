package io.renderfarm.api.internal.json;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object, whose fields keep their order. It is written as one line of ASCII, which is right in every locale and
 * holds nothing that a terminal obeys. Asking for a field that is missing or of another kind throws
 * IllegalArgumentException.
 */
public final class Json {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .build();

    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

    /** The value is null, text, a number, a boolean, bytes, another object, or a map, list or stream of those. */
    public Json put(String name, @Nullable Object value) {
        fields.put(name, value);
        return this;
    }

    public Json putAll(Json other) {
        fields.putAll(other.fields);
        return this;
    }

    /** A whole number that was read is a {@code Long}. */
    public @Nullable Object find(String name) {
        return fields.get(name);
    }

    public <T> T get(String name, Class<T> type) {
        return as(type, fields.get(name), name);
    }

    public <T> List<T> list(String name, Class<T> type) {
        List<?> list = get(name, List.class);
        return list.stream().map(each -> as(type, each, name)).toList();
    }

    private static <T> T as(Class<T> type, @Nullable Object value, String name) {
        if (value == null || !type.isInstance(value)) {
            throw new IllegalArgumentException("'" + name + "' is missing or wrong");
        }
        return type.cast(value);
    }

    public String text(String name) {
        return get(name, String.class);
    }

    public long number(String name) {
        return get(name, Number.class).longValue();
    }

    /** An object's fields as a map, given how to read one of them. */
    public <T> Map<String, T> map(String name, BiFunction<Json, String, T> read) {
        Json object = get(name, Json.class);
        Map<String, T> all = new TreeMap<>();
        object.fields.keySet().forEach(key -> all.put(key, read.apply(object, key)));
        return all;
    }

    /** Null if the field is null or missing. */
    public <T> @Nullable T optional(String name, BiFunction<Json, String, T> read) {
        return fields.get(name) == null ? null : read.apply(this, name);
    }

    /** The line, without its end. It uses up the streams. */
    public String toLine() {
        return write(this, new StringWriter(), true).toString();
    }

    /** Any value, for a script element: it holds no {@code <}, so no name can end the element. Other letters stay as they are. */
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
            write(this, new OutputStreamWriter(file, US_ASCII), true)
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
            write(object.fields, json);
        } else if (value instanceof Map<?, ?> object) {
            json.writeStartObject();
            for (Map.Entry<?, ?> field : object.entrySet()) {
                json.writeFieldName(String.valueOf(field.getKey()));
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

    /**
     * Reads a line.
     *
     * @throws IOException if it is anything but one object
     */
    public static Json read(String line) throws IOException {
        try (JsonParser json = FACTORY.createParser(line)) {
            if (json.nextToken() == JsonToken.START_OBJECT
                    && read(json) instanceof Json object
                    && json.nextToken() == null) {
                return object;
            }
        }
        throw new IOException("it is not one JSON object");
    }

    /**
     * Reads one object, and hands over the objects in one of its lists one at a time, as there may be millions.
     *
     * @return its other fields
     * @throws IllegalArgumentException if the text is no such object
     */
    public static Json readEach(InputStream in, String list, Consumer<Json> reader) throws IOException {
        Json others = new Json();
        try (JsonParser json = FACTORY.createParser(in)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw new IllegalArgumentException("it is not a JSON object");
            }
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String name = json.currentName();
                if (json.nextToken() == JsonToken.START_ARRAY && name.equals(list)) {
                    while (json.nextToken() != JsonToken.END_ARRAY) {
                        reader.accept(as(Json.class, read(json), list));
                    }
                } else {
                    others.put(name, read(json));
                }
            }
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e.getOriginalMessage(), e);
        }
        return others;
    }

    private static @Nullable Object read(JsonParser json) throws IOException {
        return switch (json.currentToken()) {
            case START_OBJECT -> {
                Json object = new Json();
                while (json.nextToken() == JsonToken.FIELD_NAME) {
                    String name = json.currentName();
                    json.nextToken();
                    object.put(name, read(json));
                }
                yield object;
            }
            case START_ARRAY -> {
                List<@Nullable Object> list = new ArrayList<>();
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    list.add(read(json));
                }
                yield list;
            }
            case VALUE_STRING -> json.getText();
            case VALUE_NUMBER_INT -> json.getLongValue();
            case VALUE_NUMBER_FLOAT -> json.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
            default -> null;
        };
    }
}
