package io.renderfarm.api.internal.blender;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * A .blend file and all that it needs, by their absolute paths on the client. The client alone makes it, and sends no
 * file that is not in it.
 *
 * @param hashes of the files' contents, the .blend file's too; empty for an embedded worker, which reads them in place
 */
public record PackingList(String blend, Map<String, String> hashes) {
    public byte[] toBytes() {
        return new Json()
                .put("blend", blend)
                .put("hashes", new TreeMap<>(hashes))
                .toLine()
                .getBytes(UTF_8);
    }

    /** Refuses a list with a path that could lead out of the folder under which a worker lays the files. */
    public static PackingList read(byte[] bytes) throws IOException {
        try {
            Json list = Json.read(new String(bytes, UTF_8));
            PackingList read = new PackingList(list.text("blend"), list.map("hashes", Json::text));
            requirePlain(read.blend);
            read.hashes.keySet().forEach(PackingList::requirePlain);
            return read;
        } catch (IllegalArgumentException e) {
            throw new IOException("the list of the files that the frame needs is damaged: " + Reasons.of(e), e);
        }
    }

    private static void requirePlain(String text) {
        Path path = Path.of(text);
        if (!path.isAbsolute()
                || path.getNameCount() == 0
                || !path.normalize().toString().equals(text)) {
            throw new IllegalArgumentException("'" + text + "' is no plain absolute path");
        }
    }
}
