package io.renderfarm.api.internal.spi;

import io.renderfarm.api.internal.paper.PaperSize;
import io.renderfarm.api.wire.PageSize;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Joins finished frames into one file, holding only a few at a time. Every exception's message is written for users. */
public interface Assembler {
    /** What the frames become. */
    enum Kind {
        GIF(".gif"),
        MP4(".mp4"),
        PDF(".pdf"),
        SPRITE_SHEET(".png"),
        CONTACT_SHEET(".png");

        private final String extension;

        Kind(String extension) {
            this.extension = extension;
        }

        /** With its dot. */
        public String extension() {
            return extension;
        }
    }

    /**
     * One picture file.
     *
     * @param label its caption on a contact sheet
     * @param hold for how many of the scene's frames it is shown
     */
    record Still(Path file, String label, int hold) {}

    /**
     * What to join.
     *
     * @param fps the scene's frames a second
     * @param columns of a sheet, or 0 for a nearly square grid
     * @param page the canvas on paper
     * @param title of a PDF
     */
    record Reel(List<Still> stills, double fps, int columns, PageSize page, String title, Extras extras) {}

    /**
     * What the user has asked of a PDF or a video.
     *
     * @param paper on which a PDF's cards are laid out, or null for a page each
     */
    record Extras(
            @Nullable PaperSize paper,
            boolean cropMarks,
            @Nullable Path audio) {
        public static final Extras NONE = new Extras(null, false, null);
    }

    /** Fails if this machine cannot make that kind of file, or cannot read its sound. */
    void require(Kind kind, Extras extras) throws IOException, InterruptedException;

    /** Writes the file, whatever its name's extension. After a failure it may be partly written. */
    void assemble(Kind kind, Reel reel, Path file) throws IOException, InterruptedException;
}
