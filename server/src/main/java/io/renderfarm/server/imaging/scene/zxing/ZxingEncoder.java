package io.renderfarm.server.imaging.scene.zxing;

import com.google.zxing.EncodeHintType;
import com.google.zxing.WriterException;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import com.google.zxing.qrcode.encoder.ByteMatrix;
import com.google.zxing.qrcode.encoder.Encoder;
import io.renderfarm.server.imaging.scene.QrEncoder;
import java.util.Map;

/** Names UTF-8 in a code only where the text is not ASCII, as some old scanners trip over the name. */
final class ZxingEncoder implements QrEncoder {
    @Override
    public boolean[][] encode(String text, Correction correction) {
        Map<EncodeHintType, String> hints =
                text.chars().allMatch(each -> each < 128) ? Map.of() : Map.of(EncodeHintType.CHARACTER_SET, "UTF-8");
        ByteMatrix matrix;
        try {
            matrix = Encoder.encode(text, ErrorCorrectionLevel.valueOf(correction.name()), hints)
                    .getMatrix();
        } catch (WriterException e) {
            throw new IllegalArgumentException(
                    "the text's " + text.length() + " characters are too many for a QR code", e);
        }
        boolean[][] dark = new boolean[matrix.getHeight()][matrix.getWidth()];
        for (int y = 0; y < dark.length; y++) {
            for (int x = 0; x < dark.length; x++) {
                dark[y][x] = matrix.get(x, y) == 1;
            }
        }
        return dark;
    }
}
