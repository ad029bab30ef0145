package io.renderfarm.client.job.request;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.text.Nearest;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a job takes of its sources beyond the usual.
 *
 * @param included the formats that are read on request and that its folders are searched for
 * @param pages of each PDF and TIFF, or null for the first alone
 */
public record Selection(Set<Format> included, @Nullable PageRange pages) {
    public static final Selection USUAL = new Selection(Set.of(), null);

    /** Whether a search takes a format. Its {@code pattern}, if it has one such as {@code *.pdf}, asks for that format. */
    public boolean takes(Format format, String pattern) {
        return !FormatTable.isOnRequest(format)
                || included.contains(format)
                || FormatTable.onRequest(NameTemplate.extensionOf(pattern)).equals(Optional.of(format));
    }

    /**
     * Reads the values of {@code --include} and {@code --pages}.
     *
     * @throws IllegalArgumentException with a message for users
     */
    public static Selection parse(List<String> include, @Nullable String pages) {
        Set<Format> included = EnumSet.noneOf(Format.class);
        for (String typed : include) {
            String word = typed.strip().replaceFirst("^\\.", "");
            List<Format> all =
                    Stream.of(Format.values()).filter(FormatTable::isOnRequest).toList();
            if (word.equalsIgnoreCase("all")) {
                included.addAll(all);
            } else if (FormatTable.onRequest(word).isPresent()) {
                included.add(FormatTable.onRequest(word).get());
            } else if (word.equalsIgnoreCase("raw") || PictureFiles.isCameraRaw(word)) {
                throw new IllegalArgumentException("--include " + typed + ": camera raw files cannot be read");
            } else if (Format.ofExtension(word).isEmpty()) {
                throw new IllegalArgumentException("--include has no format '" + typed + "'; "
                        + Nearest.hint(word, all.stream().map(Format::extension).toList()));
            }
        }
        return new Selection(included, pages == null ? null : PageRange.parse(pages));
    }
}
