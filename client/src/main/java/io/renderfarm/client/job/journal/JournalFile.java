package io.renderfarm.client.job.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.client.store.Location;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;

/** The text of a journal: a line with the version, and then a line for each {@link Entry}. */
final class JournalFile {
    private static final String MAGIC = "renderfarm journal ";
    private static final int VERSION = 3;
    static final String HEADER = MAGIC + VERSION + "\n";

    /** Takes the lines after the header, which are numbered from 0. */
    interface Reader {
        void line(int number, String text) throws IOException;
    }

    private JournalFile() {}

    /** Returns whether it is of this release's version. Damaged bytes decode to something that fails its line's check. */
    static boolean read(Location file, Reader reader) throws IOException {
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(file.read(), UTF_8), 1 << 16)) {
            String line = lines.readLine();
            boolean current = HEADER.equals(line + "\n");
            if (line != null && line.startsWith(MAGIC)) {
                requireKnownVersion(file, line.substring(MAGIC.length()));
                line = lines.readLine();
            }
            for (int number = 0; line != null; line = lines.readLine()) {
                reader.line(number++, line);
            }
            return current;
        }
    }

    private static void requireKnownVersion(Location file, String version) throws IOException {
        if (version.matches("\\d+") && !version.matches("[1-" + VERSION + "]")) {
            throw new IOException(file + ": is of version " + version
                    + ", from a later renderfarm; use that release, or delete the file to start afresh");
        }
    }

    static boolean endsWithLineFeed(Location file, long size) throws IOException {
        try (InputStream in = file.read()) {
            in.skipNBytes(size - 1);
            return in.read() == '\n';
        }
    }
}
