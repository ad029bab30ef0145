package io.renderfarm.server.imaging.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.server.imaging.codec.Interleaved;
import io.renderfarm.server.imaging.filter.Flatten;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.DeflaterOutputStream;

/**
 * A picture as a PDF holds it. The data of a JPEG, or of an opaque PNG, goes in as it is.
 *
 * @param coding the entries that say how to read its data
 */
record PdfImage(Size size, String coding, byte[] data) {
    private static final long PNG_SIGNATURE = 0x89504e470d0a1a0aL;
    private static final int PNG_GRAY = 0;
    private static final int PNG_RGB = 2;
    private static final int PNG_PALETTE = 3;

    /** Takes the reference to the colour space of RGB. */
    static PdfImage read(Assembler.Still still, Stills stills, String rgb) throws IOException, InterruptedException {
        byte[] bytes = Files.readAllBytes(still.file());
        ByteBuffer file = ByteBuffer.wrap(bytes);
        Optional<PdfImage> copied;
        try {
            copied = file.getLong(0) == PNG_SIGNATURE
                    ? png(bytes, rgb)
                    : file.getChar(0) == 0xffd8 ? jpeg(bytes, rgb) : Optional.empty();
        } catch (IndexOutOfBoundsException damaged) {
            // The decoder has the words for it.
            copied = Optional.empty();
        }
        return copied.isPresent() ? copied.get() : of(Flatten.on(0xffffffff, stills.read(still)), rgb);
    }

    private static Optional<PdfImage> png(byte[] bytes, String rgb) {
        ByteBuffer file = ByteBuffer.wrap(bytes);
        int depth = file.get(24);
        int type = file.get(25);
        boolean interlaced = file.get(28) != 0;
        if (depth > 8 || interlaced || (type != PNG_GRAY && type != PNG_RGB && type != PNG_PALETTE)) {
            return Optional.empty();
        }
        String space = type == PNG_GRAY ? "/DeviceGray" : rgb;
        ByteArrayOutputStream rows = new ByteArrayOutputStream(file.limit());
        for (int at = 8; ; at += 12 + file.getInt(at)) {
            String chunk = new String(bytes, at + 4, 4, ISO_8859_1);
            int length = file.slice(at + 8, file.getInt(at)).limit();
            if (chunk.equals("tRNS") || chunk.equals("iCCP")) {
                return Optional.empty();
            } else if (chunk.equals("PLTE") && type == PNG_PALETTE) {
                String colours = HexFormat.of().formatHex(bytes, at + 8, at + 8 + length);
                space = "[/Indexed " + rgb + " " + (length / 3 - 1) + " <" + colours + ">]";
            } else if (chunk.equals("IDAT")) {
                rows.write(bytes, at + 8, length);
            } else if (chunk.equals("IEND")) {
                Size size = new Size(file.getInt(16), file.getInt(20));
                String predictor = "/Predictor 15 /Colors " + (type == PNG_RGB ? 3 : 1) + " /BitsPerComponent " + depth
                        + " /Columns " + size.width();
                return Optional.of(new PdfImage(
                        size,
                        coding(space, depth, "/FlateDecode /DecodeParms << " + predictor + " >>"),
                        rows.toByteArray()));
            }
        }
    }

    private static Optional<PdfImage> jpeg(byte[] bytes, String rgb) {
        ByteBuffer file = ByteBuffer.wrap(bytes);
        int at = 2;
        while (file.getChar(at) >= 0xffdb || file.getChar(at) == 0xffc4) {
            at += 2 + file.getChar(at + 2);
        }
        boolean huffman = file.getChar(at) >= 0xffc0 && file.getChar(at) <= 0xffc2;
        boolean whole = file.getChar(file.limit() - 2) == 0xffd9;
        int channels = file.get(at + 9);
        if (!huffman || !whole || (channels != 1 && channels != 3)) {
            return Optional.empty();
        }
        return Optional.of(new PdfImage(
                new Size(file.getChar(at + 7), file.getChar(at + 5)),
                coding(channels == 1 ? "/DeviceGray" : rgb, 8, "/DCTDecode"),
                bytes));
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
