package io.renderfarm.client.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Measures and cuts text by the columns that it takes in a terminal. */
public final class Columns {
    /** Pairs of first and last code points: East Asian wide and full-width characters, and emoji. */
    private static final int[] WIDE = {
        0x1100, 0x115f, 0x231a, 0x231b, 0x23e9, 0x23ec, 0x23f0, 0x23f0, 0x23f3, 0x23f3, 0x2614, 0x2615, 0x2648, 0x2653,
        0x26a1, 0x26a1, 0x26aa, 0x26ab, 0x26bd, 0x26be, 0x26c4, 0x26c5, 0x26d4, 0x26d4, 0x26ea, 0x26ea, 0x26f2, 0x26fd,
        0x2705, 0x2705, 0x270a, 0x270b, 0x2728, 0x2728, 0x274c, 0x274e, 0x2753, 0x2757, 0x2b1b, 0x2b1c, 0x2b50, 0x2b55,
        0x2e80, 0xa4cf, 0xa960, 0xa97f, 0xac00, 0xd7a3, 0xf900, 0xfaff, 0xfe10, 0xfe6f, 0xff01, 0xff60, 0xffe0, 0xffe6,
        0x16fe0, 0x1b2ff, 0x1f000, 0x1f1e5, 0x1f200, 0x1faff, 0x20000, 0x3fffd
    };

    private Columns() {}

    public static int width(String text) {
        return text.codePoints().map(Columns::width).sum();
    }

    private static int width(int point) {
        int type = Character.getType(point);
        boolean joinsSyllable = point >= 0x1160 && point <= 0x11ff; // Korean, as macOS stores it in file names
        if (type == Character.NON_SPACING_MARK
                || type == Character.ENCLOSING_MARK
                || (type == Character.FORMAT && point != 0xad)
                || joinsSyllable) {
            return 0;
        }
        int at = Arrays.binarySearch(WIDE, point);
        return at >= 0 || -at % 2 == 0 ? 2 : 1;
    }

    /** The text, or as much of its start as fits before an ellipsis. */
    public static String cutEnd(String text, int columns) {
        return width(text) <= columns ? text : start(text, columns - 1) + "…";
    }

    /** The text, or its start and its end around an ellipsis: names of hosts and files often differ only at the end. */
    public static String cutMiddle(String text, int columns) {
        if (width(text) <= columns) {
            return text;
        }
        String start = start(text, (columns - 1) / 2);
        int from = text.length();
        int room = columns - 1 - width(start);
        for (int at = from; at > 0 && room >= width(text.codePointBefore(at)); ) {
            int point = text.codePointBefore(at);
            at -= Character.charCount(point);
            room -= width(point);
            from = width(point) > 0 ? at : from;
        }
        return start + "…" + text.substring(from);
    }

    private static String start(String text, int columns) {
        int end = 0;
        for (int room = columns; end < text.length() && room >= width(text.codePointAt(end)); ) {
            room -= width(text.codePointAt(end));
            end = text.offsetByCodePoints(end, 1);
        }
        return text.substring(0, end);
    }

    /** The text with spaces after it, to fill the columns. */
    public static String pad(String text, int columns) {
        return text + " ".repeat(Math.max(0, columns - width(text)));
    }

    /** Breaks a sentence into lines at its spaces. */
    public static List<String> wrap(String text, int columns) {
        List<String> lines = new ArrayList<>();
        String rest = text;
        while (width(rest) > columns) {
            String head = start(rest, columns);
            int space = rest.lastIndexOf(' ', head.length());
            int end = space > 0 ? space : head.length();
            lines.add(rest.substring(0, end));
            rest = rest.substring(end).stripLeading();
        }
        lines.add(rest);
        return lines;
    }
}
