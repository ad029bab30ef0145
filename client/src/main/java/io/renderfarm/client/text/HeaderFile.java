package io.renderfarm.client.text;

import io.renderfarm.api.wire.UrlAccess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Request headers as users write them: {@code Name: value} or {@code [HOST] Name: value}, one on each line of a file. No message quotes a value. */
public final class HeaderFile {
    private static final int MOST_BYTES = 1 << 16;
    private static final Pattern HOST = Pattern.compile("\\s*\\[(?:[^\\[\\]\\s]|\\[[^\\]\\s]*])*+]");

    private HeaderFile() {}

    /** Passes over empty lines and those that start with {@code #}. */
    public static List<UrlAccess.Header> read(Path file) throws IOException {
        if (Files.isRegularFile(file) && Files.size(file) > MOST_BYTES) {
            throw new IOException(file + ": is over " + (MOST_BYTES >> 10) + " KiB, which is too long for headers");
        }
        List<UrlAccess.Header> headers = new ArrayList<>();
        int number = 0;
        for (String written : TextFile.read(file).split("\n", -1)) {
            number++;
            String line = TextFile.trim(written);
            try {
                if (!line.isEmpty() && !line.startsWith("#")) {
                    headers.add(parse(line));
                }
            } catch (IllegalArgumentException e) {
                throw new IOException(file + ":" + number + ": " + e.getMessage(), e);
            }
        }
        if (headers.isEmpty()) {
            throw new IOException(file + ": has no header; write each on a line as 'Name: value'");
        }
        return headers;
    }

    /**
     * Reads one header. An empty value is refused: it comes of a variable that is not set, or of missing quotes.
     *
     * @throws IllegalArgumentException with a message for users
     */
    public static UrlAccess.Header parse(String line) {
        // A host in brackets may hold colons of its own.
        Matcher host = HOST.matcher(line);
        int colon = line.indexOf(':', host.lookingAt() ? host.end() : 0);
        UrlAccess.Header header = UrlAccess.Header.of(
                TextFile.trim(line.substring(0, Math.max(0, colon))), TextFile.trim(line.substring(colon + 1)));
        if (header.value().isEmpty()) {
            throw new IllegalArgumentException("the header " + header.name() + " has no value; write 'Name: value'");
        }
        return header;
    }
}
