package io.renderfarm.server.imaging.format.jpeg.write;

import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.format.jpeg.JpegMarkers;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.Plane;
import io.renderfarm.server.imaging.picture.Planes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes a baseline or progressive JFIF file, with Huffman codes made for the picture. */
public final class JpegWriter {
    private static final int FULL_CHROMA_QUALITY = 90;

    /** Enough to fill the vector loops, and few enough to stay in the processor's cache. */
    private static final int UNITS_AT_ONCE = 64;

    /** Version 1.01, square pixels of no stated size, and no thumbnail. */
    private static final byte[] JFIF = {'J', 'F', 'I', 'F', 0, 1, 1, 0, 0, 1, 0, 1, 0, 0};

    private final Planes planes;
    private final int[] lumaSteps;
    private final int[] chromaSteps;

    /** The luma blocks along a side of a unit. */
    private final int side;

    private final int unitsAcross;
    private final int units;
    private final ForwardDct luma;
    private final ForwardDct chroma;
    private final ScanSymbols symbols = new ScanSymbols();
    private final int[] previousDc = new int[3];

    private final @Nullable ProgressiveScans progressive;

    private JpegWriter(Planes planes, int quality, boolean inScans) {
        this.planes = planes;
        lumaSteps = Quantisation.LUMA.steps(quality);
        chromaSteps = Quantisation.CHROMA.steps(quality);
        side = planes.halvesChroma() ? 2 : 1;
        unitsAcross = (planes.size().width() - 1) / (8 * side) + 1;
        units = unitsAcross * ((planes.size().height() - 1) / (8 * side) + 1);
        int batch = Math.min(units, UNITS_AT_ONCE);
        luma = new ForwardDct(lumaSteps, batch * side * side);
        chroma = new ForwardDct(chromaSteps, batch * planes.chroma().size());
        progressive = inScans
                ? new ProgressiveScans(planes.size(), side, 1 + planes.chroma().size())
                : null;
    }

    /** Whether colour is kept at half the width and height. */
    public static boolean halvesChroma(int quality) {
        return quality < FULL_CHROMA_QUALITY;
    }

    /** Takes an opaque picture and a quality of 1 to 100. */
    public static byte[] write(Bitmap picture, int quality, boolean progressive) throws InterruptedException {
        Planes planes = Planes.of(picture, halvesChroma(quality));
        JpegWriter writer = new JpegWriter(planes, quality, progressive);
        for (int first = 0; first < writer.units; first += UNITS_AT_ONCE) {
            Decoder.checkInterrupt();
            writer.addUnits(first, Math.min(UNITS_AT_ONCE, writer.units - first));
        }
        return writer.file();
    }

    /** A batch holds the first block of every unit, then the second of every unit, and so on. */
    private void addUnits(int first, int count) {
        for (int i = 0; i < side * side; i++) {
            gather(luma, planes.luma(), side, i, first, count);
        }
        for (Plane plane : planes.chroma()) {
            gather(chroma, plane, 1, 0, first, count);
        }
        luma.transform();
        chroma.transform();
        for (int unit = 0; unit < count; unit++) {
            codeUnit(unit, count);
        }
    }

    /** Adds the {@code i}th block of some units, each of which has {@code blocks} along a side in this plane. */
    private void gather(ForwardDct batch, Plane plane, int blocks, int i, int first, int count) {
        for (int unit = first; unit < first + count; ) {
            int x = unit % unitsAcross;
            int run = Math.min(first + count - unit, unitsAcross - x);
            batch.add(plane, blocks * x + i % blocks, blocks * (unit / unitsAcross) + i / blocks, blocks, run);
            unit += run;
        }
    }

    private void codeUnit(int unit, int count) {
        for (int i = 0; i < side * side; i++) {
            code(0, luma, i * count + unit);
        }
        for (int i = 0; i < planes.chroma().size(); i++) {
            code(1 + i, chroma, i * count + unit);
        }
    }

    private void code(int channel, ForwardDct batch, int block) {
        if (progressive != null) {
            progressive.add(channel, batch, block);
            return;
        }
        int dc = batch.coefficients[0][block];
        symbols.addBlock(batch, block, dc - previousDc[channel], channel > 0);
        previousDc[channel] = dc;
    }

    private byte[] file() throws InterruptedException {
        int channels = 1 + planes.chroma().size();
        int kinds = Math.min(2, channels);

        ByteBuffer steps = ByteBuffer.allocate(65 * kinds);
        for (int kind = 0; kind < kinds; kind++) {
            steps.put((byte) kind);
            for (int step : kind == 0 ? lumaSteps : chromaSteps) {
                steps.put((byte) step);
            }
        }
        ByteBuffer frame = ByteBuffer.allocate(6 + 3 * channels)
                .put((byte) 8)
                .putShort((short) planes.size().height())
                .putShort((short) planes.size().width())
                .put((byte) channels);

        for (int channel = 0; channel < channels; channel++) {
            int kind = Math.min(1, channel);
            frame.put((byte) (channel + 1))
                    .put((byte) (0x11 * (kind == 0 ? side : 1)))
                    .put((byte) kind);
        }

        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(JpegMarkers.marker(JpegMarkers.SOI));
        file.writeBytes(JpegMarkers.segment(JpegMarkers.APP0, "", JFIF));
        file.writeBytes(JpegMarkers.segment(JpegMarkers.DQT, "", steps.array()));
        file.writeBytes(JpegMarkers.segment(
                progressive == null ? JpegMarkers.SOF_BASELINE : JpegMarkers.SOF_PROGRESSIVE, "", frame.array()));
        byte[] last = {};
        if (progressive == null) {
            last = beginScan(file, symbols, new ProgressiveScans.Scan(0, channels, 0, 63, 0, false));
        } else {
            for (ProgressiveScans.Scan scan : progressive.script()) {
                Decoder.checkInterrupt();
                file.writeBytes(last);
                last = beginScan(file, progressive.symbols(scan), scan);
            }
        }
        return ByteBuffer.allocate(file.size() + last.length + 2)
                .put(file.toByteArray())
                .put(last)
                .put(JpegMarkers.marker(JpegMarkers.EOI))
                .array();
    }

    /** Writes a scan's codes and header, and returns the data that is to follow them. */
    private static byte[] beginScan(ByteArrayOutputStream file, ScanSymbols symbols, ProgressiveScans.Scan scan) {
        ByteArrayOutputStream huffman = new ByteArrayOutputStream();
        byte[] data = symbols.encode(huffman);
        ByteBuffer header = ByteBuffer.allocate(4 + 2 * scan.channels()).put((byte) scan.channels());
        for (int channel = scan.channel(); channel < scan.channel() + scan.channels(); channel++) {
            header.put((byte) (channel + 1)).put((byte) (channel == 0 ? 0 : 0x11));
        }
        header.put((byte) scan.first()).put((byte) scan.last()).put((byte)
                ((scan.refines() ? (scan.bit() + 1) << 4 : 0) | scan.bit()));
        file.writeBytes(JpegMarkers.segment(JpegMarkers.DHT, "", huffman.toByteArray()));
        file.writeBytes(JpegMarkers.segment(JpegMarkers.SOS, "", header.array()));
        return data;
    }
}
