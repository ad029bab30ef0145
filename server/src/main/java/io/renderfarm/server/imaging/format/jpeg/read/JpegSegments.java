package io.renderfarm.server.imaging.format.jpeg.read;

import static java.util.Objects.requireNonNull;

import io.renderfarm.server.imaging.format.jpeg.JpegMarkers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the segments before and between scans, and holds the tables that are in force. It declines whatever libjpeg
 * would refuse or warn of. A segment that is too short ends in one of the buffer's own exceptions.
 */
final class JpegSegments {

    /** A channel of a scan: its index in the frame, and the numbers of its tables. */
    record Member(int component, int dcTable, int acTable) {}

    /**
     * A scan's header. A progressive scan holds the coefficients {@code first} to {@code last}, down to {@code lowBit}.
     *
     * @param highBit the low bit of the scan that it refines, or 0
     * @param restartInterval the units between restart markers, or 0
     */
    record Scan(List<Member> members, int first, int last, int highBit, int lowBit, int restartInterval) {}

    private final int[] @Nullable [] quantisations = new int[4][];
    private final @Nullable HuffmanTable[] dcTables = new HuffmanTable[4];
    private final @Nullable HuffmanTable[] acTables = new HuffmanTable[4];

    /** A Huffman table may come before the frame header, which decides what its symbols mean. */
    private final List<ByteBuffer> unreadTables = new ArrayList<>();

    private @Nullable JpegFrame frame;
    private int restartInterval;
    private boolean scanned;

    /** Reads from the segment whose marker has just been read, up to and including a scan's header. */
    Scan readToScan(int firstMarker, ByteBuffer file) throws Declined {
        for (int marker = firstMarker; ; marker = CodedBits.marker(file)) {
            Declined.unless(marker != JpegMarkers.EOI, "it ends before a scan");
            int length = file.getChar() - 2;
            ByteBuffer segment = file.slice(file.position(), length);
            file.position(file.position() + length);
            switch (marker) {
                case JpegMarkers.SOF_BASELINE, JpegMarkers.SOF_EXTENDED, JpegMarkers.SOF_PROGRESSIVE -> {
                    Declined.unless(frame == null, "it has two frames");
                    frame = JpegFrame.read(segment, marker == JpegMarkers.SOF_PROGRESSIVE);
                }
                case JpegMarkers.DHT -> unreadTables.add(segment);
                case JpegMarkers.DQT -> readQuantisations(segment);
                case JpegMarkers.DRI -> {
                    Declined.unless(length == 2, "its restart interval is odd");
                    restartInterval = segment.getChar();
                }
                case JpegMarkers.SOS -> {
                    return readScan(segment);
                }
                default ->
                    Declined.unless(
                            (marker & 0xf0) == JpegMarkers.APP0 || marker == JpegMarkers.COM, "it has a rare segment");
            }
        }
    }

    /** Known once a scan has been read. */
    JpegFrame frame() {
        return requireNonNull(frame);
    }

    /** A component's quantisation steps, in zigzag order. */
    int[] quantisation(JpegFrame.Component component) throws Declined {
        return defined(quantisations, component.quantisation());
    }

    HuffmanTable dcTable(Member member) throws Declined {
        return defined(dcTables, member.dcTable);
    }

    HuffmanTable acTable(Member member) throws Declined {
        return defined(acTables, member.acTable);
    }

    private static <T> T defined(@Nullable T[] tables, int number) throws Declined {
        Declined.unless(number < tables.length && tables[number] != null, "a table is missing");
        return requireNonNull(tables[number]);
    }

    private void readQuantisations(ByteBuffer segment) throws Declined {
        Declined.unless(!scanned, "its quantisation changes between scans");
        while (segment.hasRemaining()) {
            int kind = segment.get() & 255;
            Declined.unless((kind & ~0x13) == 0, "a quantisation table is odd");
            int[] steps = new int[64];
            for (int k = 0; k < steps.length; k++) {
                steps[k] = kind > 15 ? segment.getChar() : segment.get() & 255;
            }
            quantisations[kind & 3] = steps;
        }
    }

    private void readHuffmanTables(ByteBuffer segment) throws Declined {
        HuffmanTable.Use ac = frame().progressive() ? HuffmanTable.Use.PROGRESSIVE_AC : HuffmanTable.Use.SEQUENTIAL_AC;
        while (segment.hasRemaining()) {
            int kind = segment.get() & 255;
            Declined.unless((kind & ~0x13) == 0, "a Huffman table is odd");
            (kind > 15 ? acTables : dcTables)[kind & 3] =
                    new HuffmanTable(segment, kind > 15 ? ac : HuffmanTable.Use.DC);
        }
    }

    private Scan readScan(ByteBuffer segment) throws Declined {
        Declined.unless(frame != null, "a scan comes before the frame");
        scanned = true;
        for (ByteBuffer tables : unreadTables) {
            readHuffmanTables(tables);
        }
        unreadTables.clear();
        int count = segment.get();
        Declined.unless(count > 0 && segment.remaining() == 2 * count + 3, "a scan's header is odd");
        List<JpegFrame.Component> components = frame().components();
        List<Member> members = new ArrayList<>();
        for (int index = 0; members.size() < count; index++) {
            int id = segment.get() & 255;
            while (index < components.size() && components.get(index).id() != id) {
                index++;
            }
            Declined.unless(index < components.size(), "a scan's channels are unknown or out of order");
            int tables = segment.get() & 255;
            members.add(new Member(index, tables >> 4, tables & 15));
        }
        int first = segment.get() & 255;
        int last = segment.get() & 255;
        int bits = segment.get() & 255;
        return new Scan(members, first, last, bits >> 4, bits & 15, restartInterval);
    }
}
