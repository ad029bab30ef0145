package io.renderfarm.server.imaging.format.gif;

import static io.renderfarm.server.imaging.bytes.Bytes.u16;
import static io.renderfarm.server.imaging.bytes.Bytes.u8;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.FramePlacement;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A GIF file: its canvas, and the place, palette and coded pixels of each frame. */
public final class GifFile implements PictureFile {
    /**
     * One frame.
     *
     * @param palette red, green and blue bytes
     * @param transparent the index that is not drawn, or -1
     * @param coded the LZW code size, and then the data in blocks that each start with their length
     */
    public record Frame(
            FramePlacement placement, ByteBuffer palette, int transparent, boolean interlaced, ByteBuffer coded) {}

    private static final int EXTENSION = 0x21;
    private static final int IMAGE = 0x2c;
    private static final int TRAILER = 0x3b;
    private static final int CONTROL = 0xf9;

    private final ByteBuffer data;
    private final List<Frame> frames = new ArrayList<>();
    private final List<Integer> delays = new ArrayList<>();
    private final Header header;
    private int plays = 1;

    private GifFile(ByteBuffer data) throws RenderException {
        this.data = data;
        readBlocks();
        if (frames.isEmpty()) {
            throw Damage.of(Format.GIF, "it holds no picture");
        }
        // Browsers let the first frame widen a canvas that is too small for it.
        FramePlacement first = frames.get(0).placement;
        Size canvas = new Size(
                Math.max(u16(data, 6), first.x() + first.size().width()),
                Math.max(u16(data, 8), first.y() + first.size().height()));
        Header still = Header.still(canvas, null, Metadata.NONE, 4, false);
        header = frames.size() == 1
                ? still
                : still.animated(delays, plays)
                        .coded(new Header.Coding(
                                false, frames.stream().map(Frame::palette).toList()));
    }

    public static GifFile parse(ByteBuffer data) throws RenderException {
        return new GifFile(Bytes.littleEndian(data));
    }

    @Override
    public Format format() {
        return Format.GIF;
    }

    @Override
    public Optional<Header> header() {
        return Optional.of(header);
    }

    @Override
    public List<ByteBuffer> stream() {
        return List.of(data);
    }

    public List<Frame> frames() {
        return frames;
    }

    /** What lies under the first frame, as ARGB: the background colour in a file with no transparency, else nothing. */
    public int backdrop() {
        if (frames.stream().anyMatch(frame -> frame.transparent >= 0)) {
            return 0;
        }
        int at = 3 * u8(data, 11);
        ByteBuffer global = palette(10, 13);
        return 0xff000000
                | (at < global.limit() ? u8(global, at) << 16 | u8(global, at + 1) << 8 | u8(global, at + 2) : 0);
    }

    private void readBlocks() throws RenderException {
        ByteBuffer global = palette(10, 13);
        int controlAt = 0;
        int at = 13 + global.limit();
        // A still picture is whole without its trailer, but an animation without one may have lost frames.
        while (true) {
            boolean wholeStill = frames.size() == 1 && controlAt == 0 && plays == 1;
            int block = wholeStill && at == data.limit() ? TRAILER : u8(data, at);
            if (block == TRAILER) {
                return;
            } else if (block == IMAGE) {
                at = readFrame(at, controlAt, global);
                controlAt = 0;
            } else if (block == EXTENSION) {
                controlAt = u8(data, at + 1) == CONTROL ? at + 3 : controlAt;
                if (Bytes.has(data, at + 1, "\377\013NETSCAPE2.0\003\001")) {
                    int repeats = u16(data, at + 16);
                    plays = repeats == 0 ? 0 : repeats + 1;
                }
                at = afterBlocks(at + 2);
            } else if (block == 0) {
                at++;
            } else if (wholeStill && delays.get(0) == 0) {
                return;
            } else {
                throw Damage.of(Format.GIF, "it has a block of an unknown kind");
            }
        }
    }

    private int readFrame(int at, int controlAt, ByteBuffer global) throws RenderException {
        int control = controlAt == 0 ? 0 : u8(data, controlAt);
        FramePlacement.Disposal disposal = switch (control >> 2 & 7) {
            case 2 -> FramePlacement.Disposal.CLEAR;
            case 3, 4 -> FramePlacement.Disposal.RESTORE;
            default -> FramePlacement.Disposal.KEEP;
        };
        Size size = Damage.checkedSize(Format.GIF, u16(data, at + 5), u16(data, at + 7));
        ByteBuffer local = palette(at + 9, at + 10);
        int codedAt = at + 10 + local.limit();
        int end = afterBlocks(codedAt + 1);
        frames.add(new Frame(
                new FramePlacement(u16(data, at + 1), u16(data, at + 3), size, true, disposal),
                local.hasRemaining() ? local : global,
                (control & 1) == 0 ? -1 : u8(data, controlAt + 3),
                (u8(data, at + 9) & 0x40) != 0,
                Bytes.slice(data, codedAt, end - codedAt)));
        delays.add(controlAt == 0 ? 0 : 10 * u16(data, controlAt + 1));
        return end;
    }

    private ByteBuffer palette(int flagsAt, int at) {
        int flags = u8(data, flagsAt);
        return Bytes.slice(data, at, (flags & 0x80) == 0 ? 0 : 6 << (flags & 7));
    }

    private int afterBlocks(int from) {
        int at = from;
        while (data.get(at) != 0) {
            at += 1 + u8(data, at);
        }
        return at + 1;
    }
}
