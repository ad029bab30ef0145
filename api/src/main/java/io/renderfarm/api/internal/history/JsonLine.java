package io.renderfarm.api.internal.history;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One JSON object on one line of ASCII. Its values are null, text, numbers, booleans, and lists and maps of those. */
public final class JsonLine {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .build();

    /** Something that is written as an object. */
    public interface Writable {
        Map<String, @Nullable Object> fields();
    }

    private JsonLine() {}

    /** The line, without its end. */
    public static String write(Map<String, ? extends @Nullable Object> object) {
        return write(object, new StringWriter(), true).toString();
    }

    /** Writes any value and leaves {@code out} open. A stream is written as a list, one element at a time. */
    public static <W extends Writer> W write(Object value, W out, boolean ascii) {
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
            write(value, json.setHighestNonEscapedChar(ascii ? 127 : 0));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out;
    }

    private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
        if (value instanceof Writable object) {
            write(object.fields(), json);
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
     * Reads a line. Whole numbers come as {@code Long}.
     *
     * @throws IOException if it is anything but one object
     */
    public static Map<String, @Nullable Object> read(String line) throws IOException {
        try (JsonParser json = FACTORY.createParser(line)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw new IOException("it is not a JSON object");
            }
            Map<String, @Nullable Object> object = object(json);
            if (json.nextToken() != null) {
                throw new IOException("there is more after its JSON object");
            }
            return object;
        }
    }

    private static Map<String, @Nullable Object> object(JsonParser json) throws IOException {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String name = json.currentName();
            json.nextToken();
            object.put(name, value(json));
        }
        return object;
    }

    private static @Nullable Object value(JsonParser json) throws IOException {
        return switch (json.currentToken()) {
            case START_OBJECT -> object(json);
            case START_ARRAY -> {
                List<@Nullable Object> list = new ArrayList<>();
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    list.add(value(json));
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
