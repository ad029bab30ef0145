package io.renderfarm.server.imaging.format.gif;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.AnimationDecoder;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Interleaved;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Decodes GIF for both engines, a frame at a time. ImageIO's reader returns a part of a frame as if it were whole, and
 * libvips takes canvases of common screen sizes for mistakes and shrinks them to the first frame.
 */
public final class GifDecoder extends AnimationDecoder {
    private static final int[] PASS_STARTS = {0, 4, 2, 1};
    private static final int[] PASS_STEPS = {8, 8, 4, 2};

    private final GifFile file;

    public GifDecoder(GifFile file) {
        super(file, file.backdrop());
        this.file = file;
    }

    @Override
    protected void play(int index) throws RenderException, InterruptedException {
        GifFile.Frame frame = file.frames().get(index);
        Size size = frame.placement().size();
        int[] palette = palette(frame);
        Lzw lzw = new Lzw(frame.coded());
        int[] row = new int[size.width()];
        begin(frame.placement());
        for (int pass = 0; pass < (frame.interlaced() ? PASS_STARTS.length : 1); pass++) {
            for (int y = PASS_STARTS[pass]; y < size.height(); y += frame.interlaced() ? PASS_STEPS[pass] : 1) {
                Decoder.checkInterrupt();
                for (int x = 0; x < row.length; x++) {
                    row[x] = palette[lzw.next()];
                }
                draw(y, row, 0);
            }
        }
    }

    /** An index beyond the palette is black. */
    private static int[] palette(GifFile.Frame frame) {
        int[] colours = Interleaved.colours(frame.palette());
        int[] palette = new int[256];
        Arrays.setAll(palette, i -> i == frame.transparent() ? 0 : i < colours.length ? colours[i] : 0xff000000);
        return palette;
    }

    /** The palette indexes of one frame. */
    private static final class Lzw {
        private static final int CODES = 4096;

        private final ByteBuffer coded;
        private final int rootBits;
        private final int clear;
        private final short[] prefix = new short[CODES];
        private final byte[] suffix = new byte[CODES];

        /** The rest of the current string, last index first. */
        private final byte[] pending = new byte[CODES + 1];

        private int waiting;
        private int at = 1;
        private int leftInBlock;
        private int bits;
        private int bitCount;
        private int free;
        private int previous = -1;
        private byte firstOfPrevious;

        Lzw(ByteBuffer coded) throws RenderException {
            this.coded = coded;
            rootBits = coded.get(0);
            if (rootBits < 1 || rootBits > 11) {
                throw Damage.of(Format.GIF, "a frame has a code size of " + rootBits);
            }
            clear = 1 << rootBits;
            free = clear + 2;
        }

        int next() throws RenderException {
            while (waiting == 0) {
                int code = readCode();
                if (code == clear) {
                    free = clear + 2;
                    previous = -1;
                } else if (code == clear + 1 || code > free || (code == free && previous < 0)) {
                    throw Damage.of(Format.GIF, "a frame's pixels cannot be decoded");
                } else {
                    expand(code);
                }
            }
            return pending[--waiting] & 255;
        }

        private void expand(int code) {
            int string = code;
            if (code == free) {
                pending[waiting++] = firstOfPrevious;
                string = previous;
            }
            for (; string > clear; string = prefix[string]) {
                pending[waiting++] = suffix[string];
            }
            firstOfPrevious = (byte) string;
            pending[waiting++] = firstOfPrevious;
            if (previous >= 0 && free < CODES) {
                prefix[free] = (short) previous;
                suffix[free++] = firstOfPrevious;
            }
            previous = code;
        }

        private int readCode() throws RenderException {
            int width = previous < 0 ? rootBits + 1 : Math.min(12, 32 - Integer.numberOfLeadingZeros(free));
            for (; bitCount < width; bitCount += 8, leftInBlock--) {
                if (leftInBlock == 0) {
                    leftInBlock = coded.get(at++) & 255;
                    if (leftInBlock == 0) {
                        throw Damage.cutShort(Format.GIF);
                    }
                }
                bits |= (coded.get(at++) & 255) << bitCount;
            }
            int code = bits & ((1 << width) - 1);
            bits >>>= width;
            bitCount -= width;
            return code;
        }
    }
}
