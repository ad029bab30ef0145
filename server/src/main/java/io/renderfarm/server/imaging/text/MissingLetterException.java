package io.renderfarm.server.imaging.text;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.ErrorDetail;
import java.util.Locale;

/** None of a text's fonts has one of its characters. The client goes on to name an installed font that does. */
public final class MissingLetterException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final int character;

    MissingLetterException(int character) {
        super("the font has no " + describe(character) + "; name a font file or family that has it");
        this.character = character;
    }

    /** The missing letter, if that is the refusal or one of its causes. */
    public static ErrorDetail detailOf(IllegalArgumentException refusal) {
        return Reasons.root(refusal) instanceof MissingLetterException missing
                ? new ErrorDetail.MissingLetter(missing.character)
                : ErrorDetail.NONE;
    }

    static String describe(int character) {
        return String.format(Locale.ROOT, "'%s' (U+%04X)", Character.toString(character), character);
    }
}
