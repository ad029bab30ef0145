package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.Limits;
import java.nio.file.Path;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The java engine's WebP reader does not stop at the end of a file by itself. */
class ReadingPastTheEndTest {
    /** A lossless picture of 19x13 that the fuzzer changed, so that it announces more Huffman tables than it holds. */
    private static final String ENDLESS_TABLES = """
            UklGRoIBAABXRUJQVlA4THYBAAAvEgADEJkyRPQ/n4UvePQ/HIraRnLMH+i9d9mUa2TStqH8nYdBsm3bdHVi27ZtW6W0Ip1Id9IH
            l3YBAAAvEgADEJkyRPQ/n4UvePQ/HIraRnLMH+i9d9mUa2TStqH8nYdBsm3bdHVi27ZtW6W0Ip1Id9IHl/Rt27YOJwbStk3lXMAa
            wK03J1sSZ/j0Pd1kZ+kyvWWoiZcnWGCCAizG+MW7Kv4B0hh3ePFAOHAhhECDxwAfeMSdzTfGAGkTT+gCBy6kUDiwgMQP7nFh+oIC
            EyCUgAYXEhiggQh4/OEWFzjAOV4xBRNi6AFSBXI4YLTB4Qu3OMamy4uCBwlssEKhghFGcDHBLS6xjDWc4gdkiKGFFzaIgcKrSkU8
            4ArLmMMeXkCA2CYMLzQg4g032MYMQHpEBzt4BxViWJBEECrg8YBLLKKJNdwDAxAKEEODFDJwg4d/3GAbNbSxh18XBYLIAaQ4QpBh
            iBtsoYwGNvAOJhQIIo84dEDjFg==
            """;

    private final Rig rig = new Rig(Engine.JAVA, Limits.DEFAULT);

    @Test
    void tablesThatAreNotThereMeanATruncatedFile() {
        byte[] file = Base64.getMimeDecoder().decode(ENDLESS_TABLES);

        assertThatThrownBy(() -> rig.render(file, Rig.recipe(Format.PNG))).hasMessageContaining("is truncated");
    }

    @Test
    void aFlatPictureWhosePixelsTakeNoBitsIsWhole(@TempDir Path folder) throws Exception {
        Tools tools = new Tools(folder);
        tools.run("convert -size 200x150 xc:teal a.png");
        tools.run("cwebp -quiet -lossless a.png -o a.webp");

        assertThat(rig.render(tools.get("a.webp"), Rig.recipe(Format.PNG)).outputs())
                .hasSize(1);
    }
}
