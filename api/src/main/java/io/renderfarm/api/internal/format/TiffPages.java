package io.renderfarm.api.internal.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Finds a TIFF's pages, alike for the client that counts them and for the worker that reads one. */
public final class TiffPages {
    /** Subfile types that are a preview or a mask, not a page. */
    public static final int NOT_A_PAGE = 1 | 4;

    private static final int SUBFILE_TYPE = 0xfe;
    private static final int SHORT = 3;

    private TiffPages() {}

    /**
     * The offset of each page's directory, up to {@code most}. A link that leads out of the file counts as a page, so
     * that a truncated file gets an error instead of losing pages in silence.
     *
     * @throws IndexOutOfBoundsException if the file ends inside its header
     */
    public static List<Long> offsets(ByteBuffer tiff, int most) {
        ByteBuffer data = tiff.duplicate().order(tiff.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        boolean big = data.getShort(2) == 43;
        int word = big ? 8 : 4;
        List<Long> pages = new ArrayList<>();
        Set<Long> seen = new HashSet<>();
        long offset = word(data, word, big);
        while (offset != 0 && pages.size() < most && seen.add(offset)) {
            try {
                int at = (int) Objects.checkIndex(offset, data.limit());
                long fields = big ? data.getLong(at) : data.getShort(at) & 0xffff;
                long type = 0;
                for (at += big ? 8 : 2; fields > 0; fields--, at += 4 + 2 * word) {
                    if (data.getShort(at) == SUBFILE_TYPE) {
                        int value = at + 4 + word;
                        type = data.getShort(at + 2) == SHORT ? data.getShort(value) : data.getInt(value);
                    }
                }
                long next = word(data, at, big);
                if (pages.isEmpty() || (type & NOT_A_PAGE) == 0) {
                    pages.add(offset);
                }
                offset = next;
            } catch (IndexOutOfBoundsException cutShort) {
                pages.add(offset);
                break;
            }
        }
        return pages;
    }

    private static long word(ByteBuffer data, int at, boolean big) {
        return big ? data.getLong(at) : Integer.toUnsignedLong(data.getInt(at));
    }
}
