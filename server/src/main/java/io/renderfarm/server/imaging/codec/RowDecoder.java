package io.renderfarm.server.imaging.codec;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.RowFile;
import io.renderfarm.server.imaging.picture.Size;

/** Decodes PSD, PNM, TGA and an icon's bitmap on every engine, and holds one row at a time. */
public record RowDecoder(RowFile file) implements Decoder {
    /** The row as it is stored, as samples of both widths, and as colours. */
    private static final int BYTES_PER_COLUMN = 48;

    @Override
    public Header header() {
        return file.still();
    }

    @Override
    public Footprint footprint(Size wanted) {
        return new Footprint((long) BYTES_PER_COLUMN * header().stored().width(), 0);
    }

    @Override
    public void next(Size wanted, RowSink sink) throws RenderException, InterruptedException {
        Size size = header().stored();
        int bands = file.colours() + (file.alpha() ? 1 : 0);
        SampleRows out = new SampleRows(
                new SampleRows.Layout(size, 1, file.colours(), bands, file.deep(), false), header().profile(), sink);
        short[] wide = new short[size.width() * bands];

        RowFile.Rows rows = file.rows().get();
        for (int y = 0; y < size.height(); y++) {
            Decoder.checkInterrupt();
            try {
                rows.read(y, wide);
            } catch (IndexOutOfBoundsException e) {
                throw Damage.cutShort(file.format());
            }
            out.add(wide, 0);
        }
    }
}
