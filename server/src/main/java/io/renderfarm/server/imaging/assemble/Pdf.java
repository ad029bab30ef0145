package io.renderfarm.server.imaging.assemble;

import static io.renderfarm.server.imaging.assemble.PdfFile.reference;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a page for each frame, at the scene's size on paper, holding one frame at a time. */
final class Pdf {
    private static final int CATALOGUE = 1;
    private static final int PAGE_TREE = 2;
    private static final int SRGB = 3;

    /** The page, what it draws, and the picture. */
    private static final int OBJECTS_A_PAGE = 3;

    private Pdf() {}

    static void write(Assembler.Reel reel, Stills stills, OutputStream out) throws IOException, InterruptedException {
        int pages = reel.stills().size();
        PdfFile pdf = new PdfFile(out, pageObject(pages) - 1);
        pdf.dictionary(
                CATALOGUE,
                "/Type /Catalog /Pages " + reference(PAGE_TREE) + " /ViewerPreferences << /PrintScaling /None >>");
        String kids = IntStream.range(0, pages)
                .mapToObj(i -> reference(pageObject(i)))
                .collect(Collectors.joining("\n"));
        pdf.dictionary(PAGE_TREE, "/Type /Pages /Count " + pages + " /Kids [" + kids + "]");
        pdf.stream(
                SRGB,
                "/N 3 /Alternate /DeviceRGB",
                ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData());
        for (int i = 0; i < pages; i++) {
            Decoder.checkInterrupt();
            PdfImage image = PdfImage.read(reel.stills().get(i), stills, "[/ICCBased " + reference(SRGB) + "]");
            page(pdf, pageObject(i), image, paper(image.size(), reel.page()));
        }
        pdf.finish();
    }

    private static int pageObject(int page) {
        return SRGB + 1 + OBJECTS_A_PAGE * page;
    }

    /** A frame with the canvas's shape has its page at any resolution. One that was padded or cut keeps the scene's dpi. */
    private static PageSize paper(Size frame, PageSize canvas) {
        double skew = Math.abs(frame.width() * canvas.height() - frame.height() * canvas.width());
        return skew <= canvas.width() + canvas.height()
                ? canvas
                : PageSize.of(frame.width(), frame.height(), canvas.dpi());
    }

    private static void page(PdfFile pdf, int number, PdfImage image, PageSize paper) throws IOException {
        String width = String.format(Locale.ROOT, "%.4f", paper.width());
        String height = String.format(Locale.ROOT, "%.4f", paper.height());
        pdf.dictionary(
                number,
                "/Type /Page /Parent " + reference(PAGE_TREE) + " /MediaBox [0 0 " + width + " " + height
                        + "] /Contents " + reference(number + 1) + " /Resources << /XObject << /Frame "
                        + reference(number + 2) + " >> >>");
        pdf.stream(number + 1, "", (width + " 0 0 " + height + " 0 0 cm /Frame Do").getBytes(US_ASCII));
        pdf.stream(
                number + 2,
                "/Type /XObject /Subtype /Image /Width " + image.size().width() + " /Height "
                        + image.size().height() + " " + image.coding(),
                image.data());
    }
}
