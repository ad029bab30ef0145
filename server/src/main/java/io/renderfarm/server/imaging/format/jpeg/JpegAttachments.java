package io.renderfarm.server.imaging.format.jpeg;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.metadata.Ifd;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What phones and cameras put after a JPEG's picture, and no output keeps: gain maps, videos and further pictures. */
final class JpegAttachments {
    static final String MULTI_PICTURE = "MPF\0";

    private static final int ENTRIES = 0xb002;
    private static final int ENTRY = 16;

    /** The class of entries that are frames of a panorama, a stereo pair or a set of angles. */
    private static final int VIEWS = 2;

    /** A gain map names itself in its first segments. */
    private static final int HEAD = 4096;

    private static final List<String> GAIN_MAP_NAMES = List.of("hdr-gain-map", "hdrgainmap", "iso:ts:21496");

    /** Samsung ends its files with a table of what it has appended. */
    private static final String SAMSUNG_END = "SEFT";

    private JpegAttachments() {}

    /**
     * A note for each kind that the file holds.
     *
     * @param indexAt the offset of the TIFF structure that lists its pictures, by CIPA DC-007, or 0
     * @param trailing how many bytes follow the first picture, if that is known, else 0
     */
    static List<String> notes(ByteBuffer data, int indexAt, byte @Nullable [] xmp, int trailing) {
        List<String> notes = new ArrayList<>();
        if (indexAt > 0) {
            addPictures(data.slice(indexAt, data.limit() - indexAt), notes);
        }
        if (trailing > 2 && (announcesVideo(xmp) || hasSamsungVideo(data, trailing))) {
            notes.add(Header.MOTION_VIDEO);
        }
        return notes;
    }

    /** Whether its notes depend on where the picture ends. */
    static boolean mayHoldVideo(ByteBuffer data, byte @Nullable [] xmp) {
        return announcesVideo(xmp) || endsAsSamsungs(data);
    }

    private static boolean endsAsSamsungs(ByteBuffer data) {
        return Bytes.has(data, data.limit() - SAMSUNG_END.length(), SAMSUNG_END);
    }

    private static boolean announcesVideo(byte @Nullable [] xmp) {
        String text = xmp == null ? "" : new String(xmp, ISO_8859_1);
        return text.contains("video/") || text.contains("MicroVideoOffset");
    }

    private static boolean hasSamsungVideo(ByteBuffer data, int trailing) {
        return endsAsSamsungs(data)
                && Bytes.text(data, data.limit() - trailing, Math.min(trailing, HEAD))
                        .contains("MotionPhoto_Data");
    }

    private static void addPictures(ByteBuffer index, List<String> notes) {
        try {
            Ifd ifd = Ifd.first(index);
            byte[] table = ifd.bytes(ENTRIES);
            ByteBuffer entries =
                    ByteBuffer.wrap(table == null ? new byte[0] : table).order(ifd.data.order());
            for (int at = ENTRY; at <= Math.min(entries.limit(), 16 * ENTRY) - ENTRY; at += ENTRY) {
                ByteBuffer picture = Bytes.slice(index, Bytes.u32(entries, at + 8), Bytes.u32(entries, at + 4));
                String head = Bytes.text(picture, 0, Math.min(picture.limit(), HEAD));
                for (String name : GAIN_MAP_NAMES) {
                    if (head.contains(name) && !notes.contains(Header.GAIN_MAP)) {
                        notes.add(Header.GAIN_MAP);
                    }
                }
                if ((entries.getInt(at) >> 16 & 0xff) == VIEWS && !notes.contains(Header.FURTHER_PAGES)) {
                    notes.add(Header.FURTHER_PAGES);
                }
            }
        } catch (IndexOutOfBoundsException e) {
            // An editor has removed the other pictures and left the index.
        }
    }
}
