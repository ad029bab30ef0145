package io.renderfarm.client.job;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.Sniffer;
import io.renderfarm.client.job.journal.StateFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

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
            return Sniffer.bySignature(ByteBuffer.wrap(in.readNBytes(Sniffer.SIGNATURE_BYTES)));
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }
}
