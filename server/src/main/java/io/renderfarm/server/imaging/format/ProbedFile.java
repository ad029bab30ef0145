package io.renderfarm.server.imaging.format;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A JPEG XL, JPEG 2000 or PDF file, whose header only libvips reads.
 *
 * @param page the one that is asked for, from 1, or 0 if none is
 */
public record ProbedFile(Format format, ByteBuffer data, int page) implements PictureFile {
    /** The resolution that gives a PDF's page its size in pixels. */
    public static final int PDF_DPI = 150;

    /** How far from its end a PDF's trailer is looked for. */
    private static final int TAIL = 2048;

    /** Poppler draws what it can of a PDF that was cut, so the end is looked for first. */
    static PictureFile pdf(ByteBuffer data, int page) throws RenderException {
        ProbedFile pdf = new ProbedFile(Format.PDF, data, page);
        if (!pdf.tail().contains("%%EOF")) {
            throw Damage.cutShort(Format.PDF);
        }
        return pdf;
    }

    @Override
    public Optional<Header> header() {
        return Optional.empty();
    }

    /** The header, from what the decoder found. */
    public Header header(Size size, byte @Nullable [] profile, int bytesPerPixel, int pages) {
        Metadata metadata =
                format == Format.PDF ? Metadata.NONE.withDensity(Density.dpi(PDF_DPI, PDF_DPI)) : Metadata.NONE;
        Header header = Header.still(size, profile, metadata, bytesPerPixel, false);
        // What libvips calls the pages of a JPEG 2000 are its resolutions.
        if (pages == 1 || page > 0 || format == Format.JP2) {
            return header;
        }
        return header.withNotes(List.of(
                format == Format.PDF ? Header.MORE_PAGES : "only the first frame of an animated JPEG XL was kept"));
    }

    @Override
    public List<ByteBuffer> stream() {
        return List.of(data);
    }

    /** Whether it is a PDF that may need a password. Many encrypted ones open without. */
    public boolean isEncrypted() {
        return format == Format.PDF && tail().contains("/Encrypt");
    }

    private String tail() {
        int end = data.limit();
        while (end > 0 && Bytes.u8(data, end - 1) <= ' ') {
            end--;
        }
        return Bytes.text(data, Math.max(0, end - TAIL), Math.min(end, TAIL));
    }
}
