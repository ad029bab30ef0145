package io.renderfarm.server.imaging.format.jpeg.read;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.BlockDecoder;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.UndecodableException;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.jpeg.JpegMarkers;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reads a gray or YCbCr JPEG with Huffman coding, in one baseline scan or in progressive ones. It passes no verdict of
 * its own: unless the file is just as the standard says, it is {@linkplain UndecodableException left to another decoder}.
 */
public final class JpegReader implements BlockDecoder {
    private static final int HIGHEST_BIT = 13;

    private final JpegFile file;
    private final Header header;
    private final ByteBuffer data;
    private final JpegSegments segments = new JpegSegments();
    private final JpegSegments.Scan firstScan;
    private final JpegFrame frame;

    private JpegReader(JpegFile file) throws Declined {
        this.file = file;
        header = file.header().orElseThrow();
        Declined.unless(
                file.components() == 1 ? ColourProfile.needed(header.profile(), 1) == null : file.storesLumaAndChroma(),
                "its colours are not luma and chroma");
        // The stream's first piece runs from the start marker to the first scan's header, and the second on from there.
        ByteBuffer head = file.stream().get(0).slice().position(2);
        data = file.stream().get(1).slice();
        firstScan = segments.readToScan(CodedBits.marker(head), head);
        frame = segments.frame();
        Declined.unless(
                frame.progressive() || firstScan.members().size() == file.components(),
                "it has a scan for each channel");
    }

    /** Empty if the header shows that the file is not for this reader. */
    public static Optional<BlockDecoder> open(JpegFile file) {
        try {
            return Optional.of(new JpegReader(file));
        } catch (Declined | BufferUnderflowException | IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public List<Channel> channels() {
        List<Channel> channels = new ArrayList<>();
        for (JpegFrame.Component component : frame.components()) {
            channels.add(new Channel(component.spacing(), frame.blocksAcross(component)));
        }
        return channels;
    }

    @Override
    public long heapBytes(List<Size> frequencies) {
        long bytes = frame.progressive() ? 4L * CodedBits.BUFFER_BYTES : SequentialScan.HEAP_BYTES;
        for (int i = 0; i < frequencies.size(); i++) {
            Size blocks = allBlocks(i);
            bytes += BlockRows.heapBytes(blocks.width(), rowsAtOnce(i), frequencies.get(i));
            bytes += EdgeBlocks.heapBytes(blocks);
            bytes += frame.progressive() ? Coefficients.heapBytes(blocks, frequencies.get(i)) : 0;
        }
        return bytes;
    }

    @Override
    public void decode(List<Size> frequencies, int scale, List<BlockSink> sinks)
            throws RenderException, InterruptedException {
        try {
            List<BlockRows> rows = new ArrayList<>();
            for (int i = 0; i < sinks.size(); i++) {
                int[] steps = segments.quantisation(frame.components().get(i));
                EdgeBlocks edges = new EdgeBlocks(frame.components().get(i).samples());
                rows.add(new BlockRows(
                        allBlocks(i).width(), rowsAtOnce(i), frequencies.get(i), steps, scale, edges, sinks.get(i)));
            }
            if (frame.progressive()) {
                decodeProgressive(frequencies, rows);
            } else {
                decodeSequential(rows);
            }
        } catch (Declined e) {
            throw new UndecodableException(Format.JPEG, "the quick decoder", String.valueOf(e.getMessage()));
        }
    }

    private void decodeSequential(List<BlockRows> rows) throws Declined, RenderException, InterruptedException {
        // With no end marker, zeros may stand for the part of a file that was never written.
        new SequentialScan(segments, firstScan, data, rows).decode(file.ended() && !file.isUnjudged());
        if (file.isUnjudged()) {
            int end = data.position() - 2;
            Declined.unless(end >= 0 && data.getChar(end) == (0xff00 | JpegMarkers.EOI), "it has no end marker");
            file.judgeZerosBefore(end);
        }
    }

    private void decodeProgressive(List<Size> frequencies, List<BlockRows> rows) throws Declined, InterruptedException {
        List<Coefficients> channels = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            channels.add(new Coefficients(allBlocks(i), frequencies.get(i), rows.get(i).edges));
        }
        CodedBits bits = new CodedBits(data);
        decodeScan(firstScan, bits, channels);
        for (int marker = bits.finish(); marker != JpegMarkers.EOI; marker = bits.finish()) {
            decodeScan(nextScan(marker), bits, channels);
        }
        for (int i = 0; i < rows.size(); i++) {
            channels.get(i).flushTo(rows.get(i));
        }
    }

    private JpegSegments.Scan nextScan(int marker) throws Declined {
        try {
            return segments.readToScan(marker, data);
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw new Declined("a segment is too short");
        }
    }

    private void decodeScan(JpegSegments.Scan scan, CodedBits bits, List<Coefficients> channels)
            throws Declined, InterruptedException {
        boolean dc = scan.first() == 0;
        Declined.unless(
                dc
                        ? scan.last() == 0
                        : scan.first() <= scan.last()
                                && scan.last() < 64
                                && scan.members().size() == 1,
                "a scan's band is odd");
        Declined.unless(
                scan.lowBit() <= HIGHEST_BIT && (scan.highBit() == 0 || scan.highBit() == scan.lowBit() + 1),
                "a scan's bits are odd");
        for (JpegSegments.Member member : scan.members()) {
            channels.get(member.component()).expect(scan);
        }
        if (dc) {
            new ProgressiveDcScan(segments, scan, bits, channels).decode();
        } else {
            new ProgressiveAcScan(
                            segments,
                            scan,
                            bits,
                            channels.get(scan.members().get(0).component()))
                    .decode();
        }
    }

    private Size allBlocks(int channel) {
        JpegFrame.Component component = frame.components().get(channel);
        return new Size(
                frame.blocksAcross(component),
                frame.units().height() * component.sampling().height());
    }

    private int rowsAtOnce(int channel) {
        return frame.progressive()
                ? 1
                : frame.components().get(channel).sampling().height();
    }
}
