package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.json.Json;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Map;
import java.util.TreeMap;

/** A small file of the state folder that maps names to texts. One that is damaged counts as empty. */
public final class StateJson {
    private static final int VERSION = 1;

    private StateJson() {}

    public static Map<String, String> read(Location file) throws IOException {
        byte[] bytes;
        try (InputStream in = file.read()) {
            bytes = in.readAllBytes();
        } catch (NoSuchFileException none) {
            return Map.of();
        }
        long version;
        try {
            Json json = Json.read(new String(bytes, UTF_8));
            version = json.number("version");
            if (version == VERSION) {
                return json.map("entries", Json::text);
            }
        } catch (IOException | IllegalArgumentException damaged) {
            return Map.of();
        }
        throw new IOException(file + ": is of version " + version
                + ", from a later renderfarm; use that release, or delete the file");
    }

    public static void write(StateFolder state, Location file, Map<String, String> entries) throws IOException {
        Json json = new Json().put("version", VERSION).put("entries", new TreeMap<>(entries));
        state.scratch().draft("state.json").publish(file, json::writeLine);
    }
}
