package io.renderfarm.client.watch.status;

import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.text.Columns;
import java.util.ArrayList;
import java.util.List;

/** One line for a terminal, in coloured pieces. */
final class Line {
    /** Only the terminal's own palette, which its user has made readable on their background. */
    enum Tone {
        PLAIN(""),
        STRONG("1"),
        FAINT("2"),
        BAD("31"),
        GOOD("32"),
        WARNING("33");

        private final String code;

        Tone(String code) {
            this.code = code;
        }
    }

    /** Text in one tone, made safe to print. */
    record Piece(String text, Tone tone) {
        Piece {
            text = Printable.of(text);
        }

        Piece(String text) {
            this(text, Tone.PLAIN);
        }
    }

    private final List<Piece> pieces = new ArrayList<>();

    Line add(String text, Tone tone) {
        pieces.add(new Piece(text, tone));
        return this;
    }

    Line add(String text) {
        return add(text, Tone.PLAIN);
    }

    /** The line, cut to fit. */
    String render(int columns, boolean colour) {
        StringBuilder line = new StringBuilder();
        int room = columns;
        for (Piece piece : pieces) {
            if (room > 0) {
                String text = Columns.cutEnd(piece.text(), room);
                room -= Columns.width(piece.text());
                boolean coloured = colour && piece.tone() != Tone.PLAIN;
                line.append(coloured ? "\033[" + piece.tone().code + "m" + text + "\033[0m" : text);
            }
        }
        return line.toString().stripTrailing();
    }
}
