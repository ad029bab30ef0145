package io.renderfarm.client.text.xlsx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.testkit.Fuzzer;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** No number format throws for any cell: one odd format must not make a whole workbook unreadable. */
public class CellFormatFuzzTest {
    public static final class Show {
        private static final List<BigDecimal> NUMBERS = Stream.of("0", "0.999999", "-41.5", "45000.75", "1e-20", "9e99")
                .map(BigDecimal::new)
                .toList();

        public static void fuzzerTestOneInput(byte[] input) {
            CellFormat format = new CellFormat(new String(input, UTF_8));
            assertThat(format.show("text")).isNotNull();
            for (BigDecimal number : NUMBERS) {
                assertThat(format.show(number, input.length % 2 == 0)).isNotNull();
            }
        }
    }

    @Test
    void numberFormats() throws Exception {
        Fuzzer.run(
                "number-formats",
                Show.class,
                2000,
                Fuzzer.texts(
                        "#,##0.00_);[Red]\\(#,##0.00\\);\"none\";@*-",
                        "[>=100]0.0E+00;[<1]# ??/??;0%",
                        "[$-409]dddd, mmmm d, yyyy h:mm:ss.00 AM/PM",
                        "[h]:mm;[$€-2] 000-0000,,;General"));
    }
}
