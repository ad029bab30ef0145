package io.renderfarm.server.imaging.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Samples;
import io.renderfarm.server.imaging.filter.Surface;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Text on a worker where HarfBuzz does not load. */
class PlainTypefaceTest {
    private static FontList plain(byte[] content) throws Exception {
        ByteBuffer file = ByteBuffer.wrap(content);
        return new FontList(List.of(new PlainTypeface(file, FontFace.in(file).get(0), 0, "the reason")), 0);
    }

    private static FontList plainSans() throws Exception {
        try (InputStream in = FontList.class.getResourceAsStream("/net/sf/jasperreports/fonts/dejavu/DejaVuSans.ttf")) {
            return plain(in.readAllBytes());
        }
    }

    private static Picture drawn(String text, FontList fonts) throws Exception {
        Surface surface = new Surface(new Rectangle(300, 120));
        TextBlock block = TextBlock.set(text, fonts, new TextBlock.Setting(40, 0.5, 1.2, 0, 300, 120, false, ""));
        assertThat(block.ink().isEmpty()).isFalse();
        surface.fill(block.outline(), Color.BLACK, new AffineTransform());
        return surface.picture();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "AVATAR To Yew, 1907.",
                "Żółć Ελλάς Москва",
                "Cafe\u0301",
                "שלום (עולם) 123",
                "Donau\u00addampfer\u00adlinie"
            })
    void plainTextLooksAsItDoesWithHarfBuzz(String text) throws Exception {
        Samples.assertClose(drawn(text, plainSans()), drawn(text, FontList.sans()), 40);
    }

    @Test
    void aCollectionIsRead() throws Exception {
        String font = "NotoSansCJK-Regular.ttc";
        Samples.assertClose(
                drawn("王小岚", plain(Files.readAllBytes(DebianFonts.file(font)))),
                drawn("王小岚", DebianFonts.open(font, 0)),
                40);
    }

    @ParameterizedTest
    @ValueSource(strings = {"السلام", "Ọ̀ṣun", "שָׂרָה", "ນ້ຳ"})
    void textThatNeedsShapingIsLeftToAnotherWorker(String text) {
        assertThatThrownBy(() -> drawn(text, plainSans()))
                .isInstanceOfSatisfying(
                        RenderException.class, e -> assertThat(e.kind()).isEqualTo(Cause.UNSUPPORTED))
                .hasMessageEndingWith("needs HarfBuzz, which did not load: the reason");
    }
}
