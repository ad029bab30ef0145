package io.renderfarm.client.cli;

import io.renderfarm.client.cli.common.CliException;
import java.nio.charset.Charset;
import java.util.Locale;

/** Reads the value of {@code --encoding}. */
final class EncodingName {
    private EncodingName() {}

    /** A name that Windows programs use for their own larger code page means that code page. */
    static Charset parse(String typed) {
        String name = typed.strip().toLowerCase(Locale.ROOT).replaceAll("[ _]", "-");
        try {
            return Charset.forName(
                    switch (name) {
                        case "shift-jis", "shiftjis", "sjis", "cp932" -> "windows-31j";
                        case "gbk", "gb2312", "cp936" -> "x-mswin-936";
                        case "euc-kr", "cp949" -> "x-windows-949";
                        case "big5", "cp950" -> "x-windows-950";
                        default -> Charset.isSupported(name) ? name : typed;
                    });
        } catch (IllegalArgumentException e) {
            throw CliException.usage("--encoding: '" + typed
                    + "' is not known; try windows-1250, windows-1251, windows-1252, GBK, Big5, Shift_JIS or EUC-KR");
        }
    }
}
