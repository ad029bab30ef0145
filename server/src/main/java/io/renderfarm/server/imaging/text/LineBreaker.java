package io.renderfarm.server.imaging.text;

import io.renderfarm.server.imaging.text.Shaper.Letter;
import java.util.ArrayList;
import java.util.List;

/** Breaks paragraphs into lines: at spaces, after hyphens and between ideographs, and inside a word only if it must. */
final class LineBreaker {
    private static final String NEVER_FIRST = "、。，．！？：；）」』】ー";

    private final List<List<Letter>> lines = new ArrayList<>();
    private boolean brokeWord;

    /** The width and the spacing that is added between letters are in ems. */
    LineBreaker(List<List<Letter>> paragraphs, double width, double spacing) {
        for (List<Letter> paragraph : paragraphs) {
            int start = 0;
            do {
                int end = lineEnd(paragraph, start, width, spacing);
                int next = end;
                while (end > start && isSpace(paragraph.get(end - 1))) {
                    end--;
                }
                lines.add(paragraph.subList(start, end));
                start = next;
            } while (start < paragraph.size());
        }
    }

    List<List<Letter>> lines() {
        return lines;
    }

    /** Whether some word was wider than a line. */
    boolean brokeWord() {
        return brokeWord;
    }

    /** How far the pen moves for the letter at an index. */
    static double step(List<Letter> letters, int index, double spacing) {
        Letter letter = letters.get(index);
        Letter next = index + 1 < letters.size() ? letters.get(index + 1) : null;
        return letter.glyph().advance() + (next == null || next.isMark() ? 0 : letter.kerningBefore(next) + spacing);
    }

    private int lineEnd(List<Letter> paragraph, int start, double width, double spacing) {
        double pen = 0;
        int lastBreak = start;
        for (int i = start; i < paragraph.size(); i++) {
            Letter letter = paragraph.get(i);
            if (i > start && mayBreak(paragraph.get(i - 1), letter)) {
                lastBreak = i;
            }
            if (pen + letter.glyph().advance() > width + 1e-9 && !isSpace(letter) && !letter.isMark()) {
                brokeWord |= lastBreak == start;
                if (i > start) {
                    return lastBreak > start ? lastBreak : i;
                }
            }
            pen += step(paragraph, i, spacing);
        }
        return paragraph.size();
    }

    private static boolean mayBreak(Letter before, Letter after) {
        if (isSpace(after) || after.isMark() || NEVER_FIRST.indexOf(after.codePoint()) >= 0) {
            return false;
        }
        boolean hyphen = "-–—".indexOf(before.codePoint()) >= 0 && Character.isLetter(after.codePoint());
        return isSpace(before) || hyphen || isUnspaced(before) || isUnspaced(after);
    }

    private static boolean isSpace(Letter letter) {
        return Character.isWhitespace(letter.codePoint());
    }

    private static boolean isUnspaced(Letter letter) {
        boolean kana = letter.codePoint() >= 0x3040 && letter.codePoint() <= 0x30ff;
        return kana || Character.isIdeographic(letter.codePoint());
    }
}
