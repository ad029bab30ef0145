package io.renderfarm.client.job;

import io.renderfarm.api.Format;
import io.renderfarm.client.job.journal.StateFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells the pictures in a folder from what else lies there. */
final class PictureFiles {
    /** Folders that systems and tools keep for themselves, some of them full of thumbnails. */
    private static final Set<String> SYSTEM_FOLDERS = Set.of(
            StateFolder.NAME,
            ".git",
            ".svn",
            ".thumbnails",
            ".AppleDouble",
            ".Trash",
            ".Trashes",
            "@eaDir",
            "$RECYCLE.BIN",
            "__MACOSX");

    /** Camera raw files and sidecars start as TIFF or JPEG does, but all that a decoder finds in them is a preview. */
    private static final Set<String> LOOKALIKES = Set.of(
            "3fr", "arw", "cr2", "dcr", "dng", "erf", "exv", "fff", "iiq", "k25", "kdc", "mef", "mos", "nef", "nrw",
            "pef", "sr2", "srf", "srw", "thm");

    /** Each format's first bytes, one character for each. */
    private static final Map<Format, String> SIGNATURES = Map.of(
            Format.JPEG, "\\xff\\xd8\\xff",
            Format.PNG, "\\x89PNG",
            Format.GIF, "GIF8[79]a",
            Format.WEBP, "RIFF....WEBP",
            Format.TIFF, "II[*+]\\x00|MM\\x00[*+]",
            Format.BMP, "BM.{12}[\\x0c\\x28\\x34\\x38\\x40\\x6c\\x7c]\\x00{3}",
            Format.AVIF, "....ftyp(?:....)*avi[fs]",
            Format.HEIC, "....ftyp(?:hei[cxms]|hev[cx]|m[is]f1)");

    private PictureFiles() {}

    static boolean isSystemFolder(String name) {
        return SYSTEM_FOLDERS.contains(name) || name.startsWith(".Trash-");
    }

    /** A file that is named as a picture counts as one, so that a damaged one is reported. Any other is looked into. */
    static boolean isPicture(Path file, String name) {
        if (name.startsWith("._")) {
            return false;
        }
        return Format.ofFileName(name).isPresent()
                || (!LOOKALIKES.contains(NameTemplate.extensionOf(name).toLowerCase(Locale.ROOT))
                        && sniff(file).isPresent());
    }

    /** The format that a file's first bytes show. SVG has no such bytes. */
    static Optional<Format> sniff(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(32), StandardCharsets.ISO_8859_1);
            return Compiled.PATTERNS.entrySet().stream()
                    .filter(format -> format.getValue().matcher(start).lookingAt())
                    .map(Map.Entry::getKey)
                    .findFirst();
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    /** Made on first use, which most jobs never reach. */
    private static final class Compiled {
        static final Map<Format, Pattern> PATTERNS = new EnumMap<>(Format.class);

        static {
            SIGNATURES.forEach((format, start) -> PATTERNS.put(format, Pattern.compile(start, Pattern.DOTALL)));
        }
    }
}
