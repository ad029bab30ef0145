package io.renderfarm.server.imaging.assemble;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.Interleaved;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.filter.Flatten;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.jpeg.JpegMarkers;
import io.renderfarm.server.imaging.format.png.PngChunk;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.DeflaterOutputStream;

/**
 * A picture as a PDF holds it. The data of a JPEG, or of an opaque PNG, goes in as it is.
 *
 * @param coding the entries that say how to read its data
 */
record PdfImage(Size size, String coding, byte[] data) {
    private static final int PNG_GRAY = 0;
    private static final int PNG_RGB = 2;
    private static final int PNG_PALETTE = 3;

    /** Takes the reference to the colour space of RGB. */
    static PdfImage read(Assembler.Still still, Stills stills, String rgb) throws IOException, InterruptedException {
        byte[] bytes = Files.readAllBytes(still.file());
        Optional<PdfImage> copied;
        try {
            PictureFile file = Parsers.parse(ByteBuffer.wrap(bytes));
            copied = file instanceof JpegFile jpeg
                    ? jpeg(jpeg.isUnjudged() ? jpeg.exact() : jpeg, bytes, rgb)
                    : file.format() == Format.PNG ? png(file, rgb) : Optional.empty();
        } catch (RenderException damaged) {
            // The decoder has the words for it.
            copied = Optional.empty();
        }
        return copied.isPresent() ? copied.get() : of(Flatten.on(0xffffffff, stills.read(still)), rgb);
    }

    private static Optional<PdfImage> png(PictureFile file, String rgb) {
        Header header = file.header().orElseThrow();
        List<PngChunk> chunks = PngChunk.in(file);
        ByteBuffer fields = chunks.get(0).body();
        if (fields.limit() != 13 || header.profile() != null) {
            return Optional.empty();
        }
        int depth = fields.get(8);
        int type = fields.get(9);
        boolean interlaced = fields.get(12) != 0;
        if (depth > 8 || interlaced || (type != PNG_GRAY && type != PNG_RGB && type != PNG_PALETTE)) {
            return Optional.empty();
        }
        String space = type == PNG_GRAY ? "/DeviceGray" : rgb;
        ByteArrayOutputStream rows = new ByteArrayOutputStream();
        for (PngChunk chunk : chunks) {
            byte[] body = new byte[chunk.body().limit()];
            chunk.body().get(body);
            if (chunk.type().equals("tRNS")) {
                return Optional.empty();
            } else if (chunk.type().equals("PLTE") && type == PNG_PALETTE) {
                space = "[/Indexed " + rgb + " " + (body.length / 3 - 1) + " <"
                        + HexFormat.of().formatHex(body) + ">]";
            } else if (chunk.type().equals("IDAT")) {
                rows.writeBytes(body);
            }
        }
        String predictor = "/Predictor 15 /Colors " + (type == PNG_RGB ? 3 : 1) + " /BitsPerComponent " + depth
                + " /Columns " + header.stored().width();
        return Optional.of(new PdfImage(
                header.stored(),
                coding(space, depth, "/FlateDecode /DecodeParms << " + predictor + " >>"),
                rows.toByteArray()));
    }

    private static Optional<PdfImage> jpeg(JpegFile file, byte[] bytes, String rgb) {
        boolean hasEnd = ByteBuffer.wrap(bytes).getChar(bytes.length - 2) == (0xff00 | JpegMarkers.EOI);
        if (file.arithmetic() || !hasEnd || file.components() == 4) {
            return Optional.empty();
        }
        String space = file.components() == 1 ? "/DeviceGray" : rgb;
        return Optional.of(new PdfImage(file.header().orElseThrow().stored(), coding(space, 8, "/DCTDecode"), bytes));
    }

    private static PdfImage of(Picture picture, String rgb) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            byte[] row = new byte[3 * picture.width()];
            for (int y = 0; y < picture.height(); y++) {
                Interleaved.unpack(picture, y * picture.width(), picture.width(), row);
                out.write(row);
            }
        }
        return new PdfImage(picture.size(), coding(rgb, 8, "/FlateDecode"), packed.toByteArray());
    }

    private static String coding(String space, int bits, String filter) {
        return "/ColorSpace " + space + " /BitsPerComponent " + bits + " /Filter " + filter;
    }
}
