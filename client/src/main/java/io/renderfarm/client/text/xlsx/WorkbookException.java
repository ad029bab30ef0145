package io.renderfarm.client.text.xlsx;

import java.io.IOException;
import java.util.Locale;

/** A workbook is refused for a cause that is known. The message is for users, and lacks the file's name. */
final class WorkbookException extends IOException {
    private static final long serialVersionUID = 1;

    WorkbookException(String message) {
        super(message);
    }

    static WorkbookException overLimit(String what, long most, String unit) {
        return new WorkbookException(
                String.format(Locale.ROOT, "%s more than %,d %s, which is the most", what, most, unit));
    }
}
