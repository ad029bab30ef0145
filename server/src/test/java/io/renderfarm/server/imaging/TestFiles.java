package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.server.imaging.picture.Picture;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;

/** Edits and assembles files in ways that no ordinary tool offers. */
final class TestFiles {
    private TestFiles() {}

    /** A PNG with one more chunk after its header. */
    static byte[] withChunk(byte[] png, String type, byte[] body) {
        ByteBuffer chunk = ByteBuffer.allocate(12 + body.length)
                .putInt(body.length)
                .put(Pictures.latin1(type))
                .put(body);
        CRC32 crc = new CRC32();
        crc.update(chunk.array(), 4, 4 + body.length);
        return Pictures.insert(png, 33, chunk.putInt((int) crc.getValue()).array());
    }

    static byte[] ints(int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length);
        bytes.asIntBuffer().put(values);
        return bytes.array();
    }

    /** A copy with other characters written over the first place where some stand. */
    static byte[] overwritten(byte[] file, String old, String replacement) {
        int at = Pictures.indexOf(file, old);
        assertThat(at).as("the place of %s", old).isNotNegative();
        return ByteBuffer.wrap(file.clone())
                .put(at, Pictures.latin1(replacement))
                .array();
    }

    static byte[] join(byte[] first, byte[] second) {
        return Pictures.insert(first, first.length, second);
    }

    static byte[] zeroed(byte[] file, int from, int to) {
        byte[] copy = file.clone();
        Arrays.fill(copy, from, to, (byte) 0);
        return copy;
    }

    /** A big-endian TIFF whose data starts at offset 8. Tags and their one value each alternate. */
    static byte[] tiff(byte[] data, int... tags) {
        int directory = 8 + ((data.length + 1) & ~1);
        ByteBuffer out = ByteBuffer.allocate(directory + 6 + 6 * tags.length);
        out.put(Pictures.latin1("MM\0*")).putInt(directory).put(data);
        out.position(directory).putShort((short) (tags.length / 2));
        for (int i = 0; i < tags.length; i += 2) {
            out.putShort((short) tags[i]).putShort((short) 4).putInt(1).putInt(tags[i + 1]);
        }
        return out.array();
    }

    /** The start of an MP4 file, and noise. */
    static byte[] video() {
        byte[] noise = new byte[5000];
        new Random(4).nextBytes(noise);
        return join(Pictures.latin1("\0\0\0\20ftypmp42\0\0\0\0" + "\0".repeat(64)), noise);
    }

    /** The landscape with grain, so that every block of it has detail. */
    static Picture photo(int width, int height) {
        Picture smooth = Pictures.landscape(width, height);
        Random grain = new Random(7);
        return Pictures.of(width, height, (x, y) -> Pictures.at(smooth, x, y) ^ (grain.nextInt() & 0x1f1f1f));
    }
}
