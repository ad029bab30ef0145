package io.renderfarm.client.text;

import java.io.IOException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of how a list or a scene's data is read.
 *
 * @param encoding of a text file, or null to go by the file
 * @param sheet of a workbook, or null for the first visible one that has the columns
 */
public record DataOptions(
        @Nullable Charset encoding, @Nullable String sheet) {
    public static final DataOptions USUAL = new DataOptions(null, null);

    /** Refuses a sheet's name for a file that is text. */
    public @Nullable Charset encodingOfText(String label) throws IOException {
        if (sheet != null) {
            throw new IOException(label + ": is text and has no sheets; leave out --sheet");
        }
        return encoding;
    }
}
