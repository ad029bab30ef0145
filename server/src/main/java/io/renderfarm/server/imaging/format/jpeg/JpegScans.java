package io.renderfarm.server.imaging.format.jpeg;

import static io.renderfarm.server.imaging.bytes.Bytes.u16;
import static io.renderfarm.server.imaging.bytes.Bytes.u8;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.bytes.Zeros;
import io.renderfarm.server.imaging.container.Damage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a JPEG's scans and where its pixels end, whatever follows them. A scan in doubt, because it holds a stretch of
 * zeros or no end marker follows it, is judged by {@link ScanWalker}.
 */
public final class JpegScans {
    /** A channel of the picture, which has so many blocks across and down in each unit of an interleaved scan. */
    record Channel(int id, int across, int down) {}

    /**
     * One scan.
     *
     * @param tableIds for each channel, its DC table's number times 16 plus its AC table's
     * @param tables the Huffman tables then in force, by class times 16 plus number
     * @param first the first coefficient that it codes, in zigzag order
     * @param interval the units between restart markers, or 0
     */
    record Scan(
            List<Channel> channels,
            List<Integer> tableIds,
            Map<Integer, ByteBuffer> tables,
            int first,
            int last,
            boolean refines,
            int interval,
            int start,
            int end) {}

    private final ByteBuffer data;
    private final List<Channel> channels = new ArrayList<>();
    private final List<Scan> scans = new ArrayList<>();
    private final Map<Integer, ByteBuffer> tables = new HashMap<>();

    /** For each coefficient of each channel, how many of its low bits have not come yet, or -1 if none has. */
    private int[] awaited = {-1};

    /** Whether a scan refines bits that never came. */
    private boolean skipsBits;

    private @Nullable ScanWalker walker;
    private boolean progressive;

    /** False for arithmetic and lossless coding, which the walker cannot read. */
    private boolean walkable;

    private int interval;
    private int end;
    private boolean whole;

    /** Reads a JPEG whose tables may be given apart, as a TIFF gives them for all its tiles. */
    public JpegScans(ByteBuffer data, ByteBuffer sharedTables) throws RenderException {
        this.data = data;
        for (int at = JpegMarkers.nextSegment(sharedTables, 0); at <= sharedTables.limit() - 4; ) {
            if (u8(sharedTables, at + 1) == JpegMarkers.DHT) {
                readTables(JpegMarkers.payload(sharedTables, at));
            }
            at = JpegMarkers.nextSegment(sharedTables, JpegMarkers.afterSegment(sharedTables, at));
        }
        readSegments();
        if (walker != null && walkable) {
            judge(walker);
        } else if (!whole) {
            // An arithmetic decoder takes missing data for zeros, which an encoder may leave out, so nothing can tell.
            throw Damage.cutShort(Format.JPEG);
        }
    }

    public int count() {
        return scans.size();
    }

    /** The offset after the last byte that a decoder needs. */
    int end() {
        return end;
    }

    /** False if no end marker follows the data and only a decoder can tell whether all of it is there. */
    boolean whole() {
        return whole;
    }

    private void readSegments() throws RenderException {
        for (int at = 2; !complete(); ) {
            at = JpegMarkers.nextSegment(data, at);
            int marker = u8(data, at + 1);
            if (marker == JpegMarkers.EOI) {
                end = at;
                whole = true;
                return;
            }
            ByteBuffer payload = JpegMarkers.payload(data, at);
            at = JpegMarkers.afterSegment(data, at);
            if (JpegMarkers.isFrame(marker) && walker == null) {
                readFrame(marker, payload);
            } else if (marker == JpegMarkers.DHT) {
                readTables(payload);
            } else if (marker == JpegMarkers.DRI) {
                interval = u16(payload, 0);
            } else if (marker == JpegMarkers.SOS) {
                end = JpegMarkers.afterScan(data, at);
                readScan(payload, at);
                at = end;
            }
        }
        whole = end < data.limit() && u8(data, end + 1) == JpegMarkers.EOI;
    }

    private void readFrame(int marker, ByteBuffer frame) {
        progressive = (marker & 3) == 2;
        walkable = (marker & 15) <= 2;
        awaited = new int[64 * u8(frame, 5)];
        Arrays.fill(awaited, -1);
        for (int i = 0; i < u8(frame, 5); i++) {
            channels.add(new Channel(u8(frame, 6 + 3 * i), u8(frame, 7 + 3 * i) >> 4, u8(frame, 7 + 3 * i) & 15));
        }
        walker = new ScanWalker(data, u16(frame, 3), u16(frame, 1), channels, progressive);
    }

    private void readTables(ByteBuffer payload) {
        for (int at = 0; at + 17 <= payload.limit(); ) {
            int length = 16;
            for (int i = 1; i <= 16; i++) {
                length += u8(payload, at + i);
            }
            tables.put(u8(payload, at), Bytes.slice(payload, at + 1, length));
            at += 1 + length;
        }
    }

    private void readScan(ByteBuffer header, int start) throws RenderException {
        int count = u8(header, 0);
        int first = progressive ? u8(header, 1 + 2 * count) : 0;
        int last = progressive ? u8(header, 2 + 2 * count) : 63;
        int bits = progressive ? u8(header, 3 + 2 * count) : 0;
        if (count < 1 || count > channels.size() || first > last || last > 63 || (first > 0 && count > 1)) {
            throw Damage.of(Format.JPEG, "a scan's header is wrong");
        }
        List<Channel> coded = new ArrayList<>();
        List<Integer> tableIds = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            // Some files give every channel the same id, so a scan of all of them is taken in the frame's order.
            int index = count == channels.size() ? i : indexOf(u8(header, 1 + 2 * i));
            coded.add(channels.get(index));
            tableIds.add(u8(header, 2 + 2 * i));
            for (int k = 64 * index + first; k <= 64 * index + last; k++) {
                skipsBits |= bits >> 4 != 0 && awaited[k] != bits >> 4;
                awaited[k] = bits & 15;
            }
        }
        scans.add(new Scan(coded, tableIds, Map.copyOf(tables), first, last, bits >> 4 != 0, interval, start, end));
    }

    private int indexOf(int id) throws RenderException {
        for (int i = 0; i < channels.size(); i++) {
            if (channels.get(i).id == id) {
                return i;
            }
        }
        throw Damage.of(Format.JPEG, "a scan is for a channel that it does not have");
    }

    private boolean complete() {
        for (int bits : awaited) {
            if (bits != 0) {
                return false;
            }
        }
        return true;
    }

    private void judge(ScanWalker judge) throws RenderException {
        // A stretch that covers a scan's header takes the whole scan with it.
        if ((skipsBits || !complete()) && !scans.isEmpty() && Zeros.within(data, scans.get(0).start, end)) {
            throw ScanWalker.zeroed();
        }
        for (int i = 0; i < scans.size(); i++) {
            Scan scan = scans.get(i);
            boolean unmarked = !whole && i == scans.size() - 1;
            if ((unmarked || Zeros.within(data, scan.start, scan.end)) && judge.canWalk(scan)) {
                int after = judge.walk(scans, i, unmarked);
                end = unmarked ? after : end;
                whole |= unmarked;
            }
        }
    }
}
