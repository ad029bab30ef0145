package io.renderfarm.server.imaging.assemble;

import static io.renderfarm.server.imaging.assemble.PdfFile.reference;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.paper.CardGrid;
import io.renderfarm.api.internal.paper.PaperSize;
import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.picture.Size;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the frames at the scene's size on paper, a page each or several to a sheet, holding one frame at a time. */
final class Pdf {
    private static final double MARK_WIDTH = 0.25;

    /** Frames of one scene may differ by a pixel once they are resized. */
    private static final double SLACK = 1;

    private final Assembler.Reel reel;
    private final PdfFile pdf;
    private final int pageTree;
    private final int srgb;
    private final List<Integer> pages = new ArrayList<>();

    /** The page that is being filled: its pictures' objects and what it draws. */
    private final List<Integer> pictures = new ArrayList<>();

    private final StringBuilder drawing = new StringBuilder();

    private Pdf(Assembler.Reel reel, OutputStream out) throws IOException {
        this.reel = reel;
        pdf = new PdfFile(out);
        pageTree = pdf.reserve();
        srgb = pdf.stream(
                "/N 3 /Alternate /DeviceRGB",
                ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData());
    }

    static void write(Assembler.Reel reel, Stills stills, OutputStream out) throws IOException, InterruptedException {
        new Pdf(reel, out).write(stills);
    }

    private void write(Stills stills) throws IOException, InterruptedException {
        CardGrid grid = null;
        for (Assembler.Still still : reel.stills()) {
            Decoder.checkInterrupt();
            PdfImage image = PdfImage.read(still, stills, "[/ICCBased " + reference(srgb) + "]");
            PageSize card = onPaper(image.size(), reel.page());
            if (grid != null && (pictures.size() == grid.cards() || !fits(card, grid.card()))) {
                finishPage(grid);
                grid = null;
            }
            if (grid == null) {
                grid = CardGrid.of(
                        card.width(),
                        card.height(),
                        reel.extras().paper(),
                        reel.extras().cropMarks());
            }
            place(image, grid);
        }
        finishPage(requireNonNull(grid));
        String kids = pages.stream().map(PdfFile::reference).collect(Collectors.joining("\n"));
        pdf.dictionary(pageTree, "/Type /Pages /Count " + pages.size() + " /Kids [" + kids + "]");
        pdf.finish(
                pdf.dictionary("/Type /Catalog /Pages " + reference(pageTree)
                        + " /ViewerPreferences << /PrintScaling /None >>"),
                pdf.dictionary(
                        "/Title <" + HexFormat.of().formatHex(reel.title().getBytes(UTF_16)) + ">"));
    }

    /** A frame with the canvas's shape has its size at any resolution. One that was padded or cut keeps the scene's dpi. */
    private static PageSize onPaper(Size frame, PageSize canvas) {
        double skew = Math.abs(frame.width() * canvas.height() - frame.height() * canvas.width());
        return skew <= canvas.width() + canvas.height()
                ? canvas
                : PageSize.of(frame.width(), frame.height(), canvas.dpi());
    }

    /** A card of another size starts a new sheet, so that every cut runs straight through. */
    private static boolean fits(PageSize card, PaperSize cell) {
        return Math.abs(card.width() - cell.width()) < SLACK && Math.abs(card.height() - cell.height()) < SLACK;
    }

    private void place(PdfImage image, CardGrid grid) throws IOException {
        int index = pictures.size();
        pictures.add(pdf.stream(
                "/Type /XObject /Subtype /Image /Width " + image.size().width() + " /Height "
                        + image.size().height() + " " + image.coding(),
                image.data()));
        drawing.append(String.format(
                Locale.ROOT,
                "q %.4f 0 0 %.4f %.4f %.4f cm /Frame%d Do Q\n",
                grid.card().width(),
                grid.card().height(),
                grid.left(index % grid.columns()),
                grid.top(index / grid.columns() + 1),
                index));
    }

    private void finishPage(CardGrid grid) throws IOException {
        if (reel.extras().cropMarks()) {
            drawMarks(grid);
        }
        String names = IntStream.range(0, pictures.size())
                .mapToObj(index -> "/Frame" + index + " " + reference(pictures.get(index)))
                .collect(Collectors.joining(" "));
        int contents = pdf.stream("", drawing.toString().getBytes(US_ASCII));
        pages.add(pdf.dictionary(String.format(
                Locale.ROOT,
                "/Type /Page /Parent %s /MediaBox [0 0 %.4f %.4f] /Contents %s /Resources << /XObject << %s >> >>",
                reference(pageTree),
                grid.sheet().width(),
                grid.sheet().height(),
                reference(contents),
                names)));
        pictures.clear();
        drawing.setLength(0);
    }

    /** Each cut is marked at both ends, outside all the cards. */
    private void drawMarks(CardGrid grid) {
        drawing.append(MARK_WIDTH).append(" w\n");
        for (int column = 0; column <= grid.columns(); column++) {
            double x = grid.left(column);
            line(x, grid.top(0) + CardGrid.MARK_FROM, x, grid.top(0) + CardGrid.MARK_TO);
            line(x, grid.top(grid.rows()) - CardGrid.MARK_FROM, x, grid.top(grid.rows()) - CardGrid.MARK_TO);
        }
        for (int row = 0; row <= grid.rows(); row++) {
            double y = grid.top(row);
            line(grid.left(0) - CardGrid.MARK_FROM, y, grid.left(0) - CardGrid.MARK_TO, y);
            line(grid.left(grid.columns()) + CardGrid.MARK_FROM, y, grid.left(grid.columns()) + CardGrid.MARK_TO, y);
        }
    }

    private void line(double fromX, double fromY, double toX, double toY) {
        drawing.append(String.format(Locale.ROOT, "%.4f %.4f m %.4f %.4f l S\n", fromX, fromY, toX, toY));
    }
}
