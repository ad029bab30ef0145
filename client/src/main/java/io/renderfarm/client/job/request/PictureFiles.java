package io.renderfarm.client.job.request;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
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
public final class PictureFiles {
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
    private static final Set<String> RAW_LIKE_TIFF = Set.of(
            "3fr", "arw", "cr2", "dcr", "dng", "erf", "fff", "iiq", "k25", "kdc", "mef", "mos", "nef", "nrw", "pef",
            "sr2", "srf", "srw");

    private static final Set<String> SIDECARS = Set.of("exv", "thm");
    private static final Set<String> OTHER_RAW = Set.of("cr3", "crw", "mrw", "orf", "raf", "rw2", "rwl", "x3f");

    private PictureFiles() {}

    public static boolean isSystemFolder(String name) {
        return SYSTEM_FOLDERS.contains(name) || name.startsWith(".Trash-");
    }

    public static boolean isCameraRaw(String extension) {
        String lower = extension.toLowerCase(Locale.ROOT);
        return RAW_LIKE_TIFF.contains(lower) || OTHER_RAW.contains(lower);
    }

    /**
     * The format of a picture. A file that is named as one counts as one, so that a damaged one is reported. Any other is
     * looked into, and so is one that is named as a format which is read only on request.
     */
    public static Optional<Format> formatOf(Path file, String name) {
        if (name.startsWith("._")) {
            return Optional.empty();
        }
        Optional<Format> named = Format.ofFileName(name);
        if (named.isPresent() && !FormatTable.isOnRequest(named.get())) {
            return named;
        }
        String extension = NameTemplate.extensionOf(name).toLowerCase(Locale.ROOT);
        if (RAW_LIKE_TIFF.contains(extension) || SIDECARS.contains(extension)) {
            return Optional.empty();
        }
        // A TGA's first bytes are too weak a sign among files of every kind.
        return sniff(file).filter(format -> format != Format.TGA).or(() -> FormatTable.onRequest(extension));
    }

    /** The format that a name suggests, whether or not it is read only on request. */
    public static Optional<Format> named(String name) {
        return Format.ofFileName(name).or(() -> FormatTable.onRequest(NameTemplate.extensionOf(name)));
    }

    /** The format that a file's first bytes show. SVG has no such bytes. */
    public static Optional<Format> sniff(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return Sniffer.bySignature(ByteBuffer.wrap(in.readNBytes(Sniffer.SIGNATURE_BYTES)));
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }
}
