package io.renderfarm.server.imaging.assemble;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.api.wire.PageSize;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Blend;
import io.renderfarm.server.imaging.filter.Surface;
import io.renderfarm.server.imaging.format.png.PngWriter;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.resample.Lanczos;
import io.renderfarm.server.imaging.text.FontList;
import io.renderfarm.server.imaging.text.TextBlock;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;

/** Lays frames out in a grid, one row of cells at a time: edge to edge for sprites, or small and labelled for people. */
final class Sheet {
    private static final int THUMBNAIL = 240;
    private static final int GAP = 10;
    private static final int LABEL = 22;
    private static final int PAPER = 0xff202228;
    private static final Color INK = new Color(0xd8dae0);
    private static final long MAX_ROW_PIXELS = 200_000_000;

    private Sheet() {}

    static void write(Assembler.Reel reel, Stills stills, boolean contact, OutputStream out)
            throws IOException, InterruptedException {
        List<Assembler.Still> all = reel.stills();
        int columns =
                reel.columns() > 0 ? Math.min(reel.columns(), all.size()) : (int) Math.ceil(Math.sqrt(all.size()));
        int rows = (all.size() + columns - 1) / columns;
        Size frame = stills.read(all.get(0)).size();
        Size cell = contact ? frame.scaledWithin(1, new Size(THUMBNAIL, THUMBNAIL)) : frame;
        int gap = contact ? GAP : 0;
        int across = cell.width() + gap;
        int down = cell.height() + (contact ? GAP + LABEL : 0);
        if ((long) across * columns * down
                        > Math.min(MAX_ROW_PIXELS, Runtime.getRuntime().maxMemory() / 8)
                || (long) down * rows > Integer.MAX_VALUE) {
            throw new IOException("a sheet of " + columns + " by " + rows + " frames of " + cell
                    + " is too large; give fewer --columns, or a smaller --size");
        }
        Surface band = new Surface(new Rectangle(across * columns + gap, down));
        try (PngWriter png = new PngWriter(out, new Size(band.picture().width(), down * rows))) {
            double dpi = reel.page().dpi();
            if (!contact && dpi != PageSize.SCREEN_DPI) {
                png.setDensity(Density.dpi(dpi, dpi));
            }
            for (int row = 0; row < rows; row++) {
                Arrays.fill(band.picture().argb(), contact ? PAPER : 0);
                for (int i = row * columns; i < Math.min(all.size(), (row + 1) * columns); i++) {
                    int left = gap + i % columns * across;
                    if (contact) {
                        thumbnail(stills.read(all.get(i)), cell, left, band);
                        label(all.get(i).label(), cell, left, band);
                    } else {
                        band.blend(stills.readAlike(all.get(i)), left, 0, 1, Blend.NORMAL);
                    }
                }
                png.add(band.picture());
            }
        }
    }

    private static void thumbnail(Picture picture, Size cell, int left, Surface band) {
        Size size = picture.size().scaledWithin(1, cell);
        Picture small = Lanczos.scale(picture, ScalingStep.Plan.whole(size));
        band.blend(
                small,
                left + (cell.width() - size.width()) / 2,
                GAP + (cell.height() - size.height()) / 2,
                1,
                Blend.NORMAL);
    }

    private static void label(String text, Size cell, int left, Surface band) {
        TextBlock.Setting setting = new TextBlock.Setting(12, 0.5, 1.2, 0, cell.width(), LABEL, true, "");
        TextBlock block;
        try {
            block = TextBlock.set(text, FontList.sans(), setting);
        } catch (IllegalArgumentException | RenderException e) {
            // A caption is not worth a failure.
            String plain = text.replaceAll("[^ -~]", "?");
            if (!plain.equals(text)) {
                label(plain, cell, left, band);
            }
            return;
        }
        band.fill(
                block.outline(),
                INK,
                AffineTransform.getTranslateInstance(
                        left, GAP + cell.height() + Math.rint((LABEL - block.height()) / 2)));
    }
}
